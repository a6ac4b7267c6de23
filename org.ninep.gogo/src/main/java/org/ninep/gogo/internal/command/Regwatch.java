package org.ninep.gogo.internal.command;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Collection;
import java.util.Locale;
import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicLong;
import org.ninep.gogo.internal.io.Invocation;
import org.ninep.gogo.internal.io.JsonLine;
import org.ninep.gogo.internal.syntax.Arguments;
import org.ninep.gogo.internal.syntax.LineParser;
import org.ninep.gogo.internal.syntax.Operand;
import org.ninep.gogo.internal.syntax.Option;
import org.ninep.gogo.internal.syntax.Syntax;
import org.ninep.gogo.internal.syntax.UsageException;
import org.ninep.registry.Change;
import org.ninep.registry.RegistryFiles;

/** Prints the changes of one connection, or follows some services through restarts. */
final class Regwatch implements Subcommand {
  static final String SUMMARY = "Print the registry's changes until Ctrl-C.";

  private static final Option COUNT = Option.valued("-c", "COUNT", "Stop after this many.");
  private static final Option AFTER =
      Option.valued("-v", "VERSION", "Start after this version, not now.");
  private static final Option FOLLOW =
      Option.flag(
          "--follow",
          "Start with an add for each service that is there, and go on through restarts of the"
              + " server, printing the difference.");
  private static final Operand PAIRS =
      Operand.pairs("With --follow, only the services that have these; * is any value.").optional();

  @Override
  public Syntax syntax() {
    return ServerOptions.syntax("regwatch", SUMMARY)
        .explain("Each line is VERSION add|change|remove NAME [ATTR VALUE]...")
        .with(COUNT, AFTER, FOLLOW, JSON, PAIRS);
  }

  @Override
  public void run(Invocation call, Arguments given) throws IOException {
    long count = given.count(COUNT, Long.MAX_VALUE);
    if (given.has(FOLLOW) && given.has(AFTER)) {
      throw new UsageException("--follow starts from what is there, so it takes no -v");
    } else if (given.has(FOLLOW)) {
      follow(call, given, count);
    } else if (given.has(PAIRS)) {
      throw new UsageException("pairs need --follow");
    } else {
      watch(call, given, count);
    }
  }

  private static void follow(Invocation call, Arguments given, long count) throws IOException {
    ChangeFeed feed = ChangeFeed.open(call, given, given.values(PAIRS));
    for (long seen = 0; seen < count; ) {
      if (feed.poll() instanceof ChangeFeed.Changed next) {
        print(call, given, next.change());
        seen++;
      }
    }
  }

  private static void watch(Invocation call, Arguments given, long count) throws IOException {
    OptionalLong after =
        given.has(AFTER) ? OptionalLong.of(given.count(AFTER, 0)) : OptionalLong.empty();
    RegistryFiles registry = RegistryAccess.files(call, given);
    AtomicLong left = new AtomicLong(count);
    if (count > 0) {
      registry.changes(
          after,
          change -> {
            print(call, given, change);
            return left.decrementAndGet() > 0;
          });
    }
  }

  private static void print(Invocation call, Arguments given, Change change) {
    try {
      if (given.has(JSON)) {
        call.out()
            .json(
                JsonLine.object(
                    "version", change.version(),
                    "change", change.kind().name().toLowerCase(Locale.ROOT),
                    "name", change.service().name(),
                    "attributes", change.service().attributes()));
      } else {
        call.out().line(change.line());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public Collection<String> complete(Invocation call, LineParser line, String start)
      throws IOException {
    return RegistryAccess.complete(call, line, start);
  }
}
