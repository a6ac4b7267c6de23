package org.ninep.gogo.internal.command;

import java.io.IOException;
import java.time.Duration;
import java.util.Collection;
import org.ninep.gogo.internal.io.Invocation;
import org.ninep.gogo.internal.syntax.Arguments;
import org.ninep.gogo.internal.syntax.LineParser;
import org.ninep.gogo.internal.syntax.Operand;
import org.ninep.gogo.internal.syntax.Option;
import org.ninep.gogo.internal.syntax.Syntax;
import org.ninep.protocol.text.Words;
import org.ninep.registry.Change;

/** Waits for a service, through restarts of the server. */
final class Regwait implements Subcommand {
  static final String SUMMARY = "Wait until a service matches, and print it.";

  private static final Option TIMEOUT =
      Option.valued("-t", "SECONDS", "Give up after this long, with the status 1; 0 looks once.");
  private static final Operand PAIRS = Operand.pairs("What it must have; * is any value.");
  private static final Duration FOR_EVER = Duration.ofDays(100 * 365);

  /** However short the time, a server gets this long to give its first answer. */
  private static final Duration FIRST_LOOK = Duration.ofSeconds(3);

  @Override
  public Syntax syntax() {
    return ServerOptions.syntax("regwait", SUMMARY)
        .explain("It waits for the server too. If several services match, it prints them all.")
        .with(TIMEOUT, ServicePrinter.NAMES, JSON, PAIRS);
  }

  @Override
  public void run(Invocation call, Arguments given) throws IOException {
    Duration limit = given.seconds(TIMEOUT, FOR_EVER);
    ChangeFeed feed = ChangeFeed.open(call, given, given.values(PAIRS));
    ServicePrinter printer = new ServicePrinter(call, given);
    long start = System.nanoTime();
    boolean found = false;
    boolean caughtUp = false;
    while (!found || !caughtUp) {
      ChangeFeed.Event event = feed.poll();
      Duration waited = Duration.ofNanos(System.nanoTime() - start);
      if (event instanceof ChangeFeed.Changed next && next.change().kind() == Change.Kind.ADD) {
        printer.accept(next.change().service());
        found = true;
      } else if (event instanceof ChangeFeed.CaughtUp) {
        caughtUp = true;
      } else if (waited.compareTo(limit) >= 0
          && (feed.hasTried() || waited.compareTo(FIRST_LOOK) >= 0)) {
        break;
      }
    }
    if (!found) {
      String wanted =
          Words.join(
              RegistryAccess.attributes(given.values(PAIRS)).entrySet().stream()
                  .map(pair -> pair.getKey() + "=" + pair.getValue())
                  .toList());
      call.fail("no service with " + wanted + " after " + given.value(TIMEOUT, "") + " s");
    }
  }

  @Override
  public Collection<String> complete(Invocation call, LineParser line, String start)
      throws IOException {
    return RegistryAccess.complete(call, line, start);
  }
}
