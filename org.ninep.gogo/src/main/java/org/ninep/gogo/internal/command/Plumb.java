package org.ninep.gogo.internal.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.Collection;
import java.util.List;
import org.ninep.gogo.internal.io.InputLimits;
import org.ninep.gogo.internal.io.Invocation;
import org.ninep.gogo.internal.io.JsonLine;
import org.ninep.gogo.internal.io.StandardTree;
import org.ninep.gogo.internal.syntax.Arguments;
import org.ninep.gogo.internal.syntax.LineParser;
import org.ninep.gogo.internal.syntax.Operand;
import org.ninep.gogo.internal.syntax.Option;
import org.ninep.gogo.internal.syntax.Syntax;
import org.ninep.gogo.internal.syntax.UsageException;
import org.ninep.plumber.Message;
import org.ninep.plumber.RemotePlumber;

/** Plan 9's plumb(1), and its dry run. */
final class Plumb implements Subcommand {
  static final String SUMMARY = "Open a file, URL or any text in the right program.";

  private static final Option DRY_RUN =
      Option.flag("-n", "Send nothing: print what would happen, and why.");
  private static final Option VERBOSE = Option.flag("-v", "With -n, go through every rule set.");
  private static final Option INPUT =
      Option.flag("-i", "Send standard input, with action=showdata unless there is an action.");
  private static final Option ATTRIBUTES =
      Option.valued("-a", "ATTRS", "Add name=value pairs, such as click=12.");
  private static final Option SOURCE = Option.valued("-s", "SRC", "The source; plumb if unset.");
  private static final Option PORT = Option.valued("-d", "DST", "The port to send to.");
  private static final Option TYPE = Option.valued("-t -k", "TYPE", "The type; text if unset.");
  private static final Option DIRECTORY =
      Option.valued("-w", "DIR", "The folder that names are relative to; this one if unset.");
  private static final Operand DATA = Operand.words("DATA", "Each is one message.").optional();

  @Override
  public Syntax syntax() {
    return ServerOptions.syntax("plumb", SUMMARY)
        .with(DRY_RUN, VERBOSE, JSON, INPUT, ATTRIBUTES, SOURCE, PORT, TYPE, DIRECTORY, DATA);
  }

  @Override
  public void run(Invocation call, Arguments given) throws IOException {
    if (given.has(INPUT) == given.has(DATA)) {
      throw new UsageException("give either -i or data");
    } else if ((given.has(VERBOSE) || given.has(JSON)) && !given.has(DRY_RUN)) {
      throw new UsageException((given.has(JSON) ? "--json" : "-v") + " needs -n");
    }
    Message header =
        Message.of("")
            .withSrc(given.value(SOURCE, "plumb"))
            .withDst(given.value(PORT, ""))
            .withType(given.value(TYPE, "text"))
            .withWdir(given.value(DIRECTORY, call.console().directory().toString()));
    if (given.has(ATTRIBUTES)) {
      header = header.withAttr(String.join(" ", given.values(ATTRIBUTES)));
    }
    if (given.has(INPUT) && header.attribute("action").isEmpty()) {
      header = header.withAttribute("action", "showdata");
    }
    RemotePlumber plumber = connect(call, given);
    if (given.has(INPUT)) {
      send(call, given, plumber, header.withData(call.read("-", InputLimits.whole())));
    }
    for (String text : given.values(DATA)) {
      send(call, given, plumber, header.withData(text.getBytes(UTF_8)));
    }
  }

  /** Connects once. */
  static RemotePlumber connect(Invocation call, Arguments given) throws IOException {
    return RemotePlumber.on(ServerOptions.walk(call, given, StandardTree.PLUMB));
  }

  private static void send(Invocation call, Arguments given, RemotePlumber plumber, Message message)
      throws IOException {
    if (given.has(JSON)) {
      List<String> brief = List.of(plumber.outcome(message).split("\n", 2));
      String details =
          given.has(VERBOSE) ? plumber.explain(message) : brief.size() > 1 ? brief.get(1) : "";
      call.out()
          .json(
              JsonLine.object(
                  "data",
                  message.text(),
                  "outcome",
                  brief.get(0),
                  "details",
                  details.lines().toList()));
    } else if (given.has(DRY_RUN)) {
      String text = given.has(VERBOSE) ? plumber.explain(message) : plumber.outcome(message);
      call.out().write(text.getBytes(UTF_8));
    } else {
      plumber.send(message);
    }
  }

  @Override
  public Collection<String> complete(Invocation call, LineParser line, String start)
      throws IOException {
    return PORT.equals(line.expected()) ? connect(call, line.partial()).ports() : List.of();
  }
}
