package org.ninep.gogo.internal.command;

import java.io.IOException;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import org.ninep.gogo.internal.io.Invocation;
import org.ninep.gogo.internal.io.JsonLine;
import org.ninep.gogo.internal.syntax.Arguments;
import org.ninep.gogo.internal.syntax.Syntax;
import org.ninep.plumber.RemotePlumber;
import org.ninep.protocol.support.Printable;
import org.ninep.protocol.text.Words;

/** Prints what became of the latest messages. */
final class Plumblog implements Subcommand {
  static final String SUMMARY = "Print where the last hundred messages went.";

  @Override
  public Syntax syntax() {
    return ServerOptions.syntax("plumblog", SUMMARY)
        .explain("Each line has the time, the text, the rule that took it and the outcome.")
        .with(JSON);
  }

  @Override
  public void run(Invocation call, Arguments given) throws IOException {
    DateTimeFormatter clock =
        DateTimeFormatter.ofPattern("HH:mm:ss", Locale.ROOT).withZone(ZoneId.systemDefault());
    for (RemotePlumber.LogEntry entry : Plumb.connect(call, given).log()) {
      if (given.has(JSON)) {
        call.out()
            .json(
                JsonLine.object(
                    "time", entry.time().toString(),
                    "text", entry.text(),
                    "rule", entry.rule(),
                    "outcome", entry.outcome()));
      } else {
        String rule = entry.rule().isEmpty() ? "-" : entry.rule();
        String text = Words.quote(entry.text());
        call.out()
            .line(
                Printable.escape(
                    String.join("  ", clock.format(entry.time()), text, rule, entry.outcome())));
      }
    }
  }
}
