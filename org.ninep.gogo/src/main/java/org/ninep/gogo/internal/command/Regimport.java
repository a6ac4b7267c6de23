package org.ninep.gogo.internal.command;

import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import org.ninep.gogo.internal.io.InputLimits;
import org.ninep.gogo.internal.io.Invocation;
import org.ninep.gogo.internal.io.Progress;
import org.ninep.gogo.internal.io.RemoteFile;
import org.ninep.gogo.internal.syntax.Arguments;
import org.ninep.gogo.internal.syntax.Operand;
import org.ninep.gogo.internal.syntax.Syntax;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.client.Fid;

/** Writes {@code .backup} a piece at a time, so how much it takes is up to the server. */
final class Regimport implements Subcommand {
  static final String SUMMARY = "Register the services of an export.";

  private static final Operand FILE =
      Operand.word("FILE", "What regexport wrote. By default, standard input.").optional();

  @Override
  public Syntax syntax() {
    return ServerOptions.syntax("regimport", SUMMARY).with(FILE);
  }

  @Override
  public void run(Invocation call, Arguments given) throws IOException {
    String name = given.value(FILE, "-");
    boolean input = name.equals("-");
    InputStream in = call.open(name);
    Fid backup = RegistryAccess.directory(call, given).resolve(".backup").open(OpenMode.OWRITE);
    backup.client().setTimeout(Duration.ZERO);
    long total = input ? 0 : call.file(name).toFile().length();
    try (Progress progress = new Progress(call, total, !input || !call.console().readsTerminal())) {
      long offset = 0;
      int lineLength = 0;
      for (byte[] part = in.readNBytes(backup.iounit());
          part.length > 0;
          part = in.readNBytes(backup.iounit())) {
        for (byte b : part) {
          lineLength = b == '\n' ? 0 : lineLength + 1;
        }
        InputLimits.checkLine(lineLength);
        backup.write(offset, part);
        offset += part.length;
        progress.add(part.length);
      }
      if (offset == 0) {
        throw new IOException(
            (input ? "the input" : name) + " is empty; give a file that regexport wrote");
      }
      progress.waitFor("the registry to store it");
      backup.clunk();
    } catch (NinepException e) {
      throw RemoteFile.renamed(e, ".backup", name);
    }
  }
}
