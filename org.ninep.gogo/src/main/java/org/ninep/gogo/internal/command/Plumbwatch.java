package org.ninep.gogo.internal.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.ninep.gogo.internal.io.Context;
import org.ninep.gogo.internal.io.FidInput;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.client.Fid;
import org.ninep.protocol.support.Printable;
import org.ninep.protocol.text.Words;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Reads a port. */
@Command(
    header = Summaries.PLUMBWATCH,
    customSynopsis = "plumbwatch [-m MNTPT] [-c COUNT] [-d] PORT",
    description =
        "Each is the quoted words SRC DST WDIR TYPE ATTRS DATA. While this runs the port has a"
            + " reader, so the plumber starts no program for it.")
final class Plumbwatch extends PlumberAction {
  /** How the plumber's error for a gap begins. Plain 9P2000 has no errno to tell it by. */
  private static final String GAP = "lost ";

  @Option(names = "-c", paramLabel = "COUNT", order = 1, description = "Stop after this many.")
  long count = Long.MAX_VALUE;

  @Option(names = "-d", order = 2, description = "Print only the data, and a newline.")
  boolean dataOnly;

  @Parameters(paramLabel = "PORT", description = "The port, such as edit.")
  String port = "";

  @Override
  void run(Context context) throws IOException {
    Fid file = plumber(context).resolve(port).open(OpenMode.OREAD);
    if (file.qid().isDirectory() || port.equals("rules")) {
      throw new NinepException(Printable.excerpt(port) + " is not a port");
    }
    InputStream messages = new FidInput(file);
    for (long seen = 0; seen < count; seen++) {
      PlumbMessage message = next(context, messages);
      if (message == null) {
        return;
      }
      if (dataOnly) {
        context.out().write(message.data());
        context.out().line("");
      } else {
        String data = new String(message.data(), UTF_8);
        context.out().line(Words.join(message.header()) + " " + Words.quote(data));
      }
    }
  }

  /** One read fails wherever messages were lost, and the port then goes on. */
  private static @Nullable PlumbMessage next(Context context, InputStream messages)
      throws IOException {
    while (true) {
      try {
        return PlumbMessage.read(messages);
      } catch (NinepException e) {
        if (!e.getMessage().startsWith(GAP)) {
          throw e;
        }
        context.fail(e.getMessage());
      }
    }
  }

  @Override
  Collection<String> complete(Context context, String start) throws IOException {
    return port.isEmpty() ? ports(context) : List.of();
  }
}
