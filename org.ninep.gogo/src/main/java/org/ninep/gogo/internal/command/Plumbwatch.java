package org.ninep.gogo.internal.command;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;
import org.ninep.gogo.internal.io.Invocation;
import org.ninep.gogo.internal.io.JsonLine;
import org.ninep.gogo.internal.syntax.Arguments;
import org.ninep.gogo.internal.syntax.LineParser;
import org.ninep.gogo.internal.syntax.Operand;
import org.ninep.gogo.internal.syntax.Option;
import org.ninep.gogo.internal.syntax.Syntax;
import org.ninep.gogo.internal.syntax.UsageException;
import org.ninep.plumber.Message;
import org.ninep.plumber.PlumbPort;
import org.ninep.plumber.RemotePlumber;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.text.Words;

/** Reads a port. */
final class Plumbwatch implements Subcommand {
  static final String SUMMARY = "Print a port's messages until Ctrl-C.";

  private static final Option COUNT = Option.valued("-c", "COUNT", "Stop after this many.");
  private static final Option DATA_ONLY = Option.flag("-d", "Print only the data, and a newline.");
  private static final Operand PORT = Operand.word("PORT", "The port, such as edit.");

  @Override
  public Syntax syntax() {
    return ServerOptions.syntax("plumbwatch", SUMMARY)
        .explain(
            "Each is the quoted words SRC DST WDIR TYPE ATTRS DATA. While this runs the port has a"
                + " reader, so the plumber starts no program for it.")
        .with(COUNT, DATA_ONLY, JSON, PORT);
  }

  @Override
  public void run(Invocation call, Arguments given) throws IOException {
    if (given.has(DATA_ONLY) && given.has(JSON)) {
      throw new UsageException("give either -d or --json");
    }
    Printer printer = new Printer(call, given, given.count(COUNT, Long.MAX_VALUE));
    RemotePlumber plumber = call.closeAtEnd(Plumb.connect(call, given));
    var unused =
        call.closeAtEnd(plumber.listen(given.value(PORT), printer))
            .ended()
            .whenComplete((nothing, failure) -> printer.end(failure));
    try {
      printer.done.get();
    } catch (ExecutionException e) {
      throw e.getCause() instanceof IOException cause ? cause : NinepException.from(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException();
    }
  }

  /** Prints on the subscription's thread, while the command's own waits. */
  private static final class Printer implements PlumbPort {
    final CompletableFuture<Boolean> done = new CompletableFuture<>();
    private final Invocation call;
    private final Arguments given;
    private long left;

    Printer(Invocation call, Arguments given, long count) {
      this.call = call;
      this.given = given;
      this.left = count;
      if (count == 0) {
        end(null);
      }
    }

    void end(@Nullable Throwable failure) {
      if (failure == null) {
        done.complete(true);
      } else {
        done.completeExceptionally(failure);
      }
    }

    @Override
    public void receive(Message message) {
      try {
        if (!done.isDone()) {
          print(message);
        }
        if (--left == 0) {
          end(null);
        }
      } catch (IOException e) {
        end(e);
      }
    }

    @Override
    public void lost(long count) {
      if (!done.isDone()) {
        call.fail("lost " + count + " messages by reading too slowly");
      }
    }

    private void print(Message m) throws IOException {
      if (given.has(DATA_ONLY)) {
        call.out().write(m.data());
        call.out().line("");
      } else if (given.has(JSON)) {
        // The first of two attributes with one name is the one that counts, as in plumblookup(3).
        Map<String, String> attr = new LinkedHashMap<>();
        m.attributes().forEach(pair -> attr.putIfAbsent(pair.name(), pair.value()));
        call.out()
            .json(
                JsonLine.object(
                    "src", m.src(),
                    "dst", m.dst(),
                    "wdir", m.wdir(),
                    "type", m.type(),
                    "attr", attr,
                    "data", m.text()));
      } else {
        call.out()
            .line(Words.join(List.of(m.src(), m.dst(), m.wdir(), m.type(), m.attr(), m.text())));
      }
    }
  }

  @Override
  public Collection<String> complete(Invocation call, LineParser line, String start)
      throws IOException {
    return PORT.equals(line.expected()) ? Plumb.connect(call, line.partial()).ports() : List.of();
  }
}
