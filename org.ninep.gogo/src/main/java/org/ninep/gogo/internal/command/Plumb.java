package org.ninep.gogo.internal.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.ninep.gogo.internal.io.Context;
import org.ninep.gogo.internal.io.Place;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.client.Fid;
import org.ninep.protocol.text.Words;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Plan 9's plumb(1), and its dry run. */
@Command(
    header = Summaries.PLUMB,
    customSynopsis = "plumb [-n] [-a ATTRS] [-s SRC] [-d DST] [-t TYPE] [-w WDIR] -i | DATA...")
final class Plumb extends PlumberAction {
  @Option(
      names = "-n",
      order = 1,
      description = "Send nothing: print why each rule set matches or not, and what would happen.")
  boolean explain;

  @Option(names = "-a", paramLabel = "ATTRS", order = 2, description = "Add name=value pairs.")
  List<String> attributes = new ArrayList<>();

  @Option(names = "-s", paramLabel = "SRC", order = 3, description = "The source; plumb if unset.")
  String source = "plumb";

  @Option(names = "-d", paramLabel = "DST", order = 4, description = "The port to send to.")
  String destination = "";

  @Option(
      names = {"-t", "-k"},
      paramLabel = "TYPE",
      order = 5,
      description = "The type; text if unset.")
  String type = "text";

  @Option(
      names = "-w",
      paramLabel = "WDIR",
      order = 6,
      description = "The directory that names are relative to; this one if unset.")
  @Nullable String directory;

  @Option(
      names = "-i",
      order = 7,
      description = "Send standard input, with action=showdata unless there is an action.")
  boolean input;

  @Parameters(paramLabel = "DATA", description = "Each is one message.")
  List<String> data = new ArrayList<>();

  @Override
  void run(Context context) throws IOException {
    if (input != data.isEmpty()) {
      throw new Misuse("give either -i or data");
    }
    List<String> attrs = new ArrayList<>(attributes);
    if (input
        && Words.split(String.join(" ", attrs)).stream().noneMatch(a -> a.startsWith("action="))) {
      attrs.add("action=showdata");
    }
    String wdir = directory != null ? directory : context.console().directory().toString();
    List<String> header = List.of(source, destination, wdir, type, String.join(" ", attrs).strip());
    Place plumber = plumber(context);
    if (input) {
      send(context, plumber, new PlumbMessage(header, context.read("-")));
    }
    for (String text : data) {
      send(context, plumber, new PlumbMessage(header, text.getBytes(UTF_8)));
    }
  }

  private void send(Context context, Place plumber, PlumbMessage message) throws IOException {
    if (explain) {
      Fid file = plumber.resolve(".explain").open(OpenMode.ORDWR);
      file.write(0, message.pack());
      context.out().write(file.readAll());
      file.close();
    } else {
      plumber.resolve("send").write(OpenMode.OWRITE, message.pack());
    }
  }
}
