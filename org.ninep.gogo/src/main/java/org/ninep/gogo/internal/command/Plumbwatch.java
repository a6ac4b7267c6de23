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
      PlumbMessage message = next(context, file, messages);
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

  /** One read fails where messages were lost, and the port then goes on. */
  private static @Nullable PlumbMessage next(Context context, Fid port, InputStream messages)
      throws IOException {
    try {
      return PlumbMessage.read(messages);
    } catch (NinepException gap) {
      port.stat();
      context.fail(gap.getMessage());
      return PlumbMessage.read(messages);
    }
  }

  @Override
  Collection<String> complete(Context context, String start) throws IOException {
    return port.isEmpty() ? ports(context) : List.of();
  }
}
