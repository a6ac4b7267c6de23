package org.ninep.gogo.internal.command;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import org.ninep.gogo.internal.io.Context;
import org.ninep.gogo.internal.io.Place;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.support.Failures;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** Reads {@code .backup}. */
@Command(header = Summaries.REGEXPORT, customSynopsis = "regexport [-m MNTPT] [FILE]")
final class Regexport extends RegistryAction {
  @Parameters(
      arity = "0..1",
      paramLabel = "FILE",
      description = "Replaced only by a whole export. By default, standard output.")
  String file = "-";

  @Override
  void run(Context context) throws IOException {
    Place backup = registry(context).resolve(".backup");
    if (file.equals("-")) {
      backup.copyTo(context.out());
      return;
    }
    byte[] content = backup.open(OpenMode.OREAD).readAll();
    try {
      replace(context.file(file), content);
    } catch (IOException e) {
      throw Failures.about(Path.of(file), e);
    }
  }

  private static void replace(Path named, byte[] content) throws IOException {
    if (Files.exists(named) && !Files.isRegularFile(named)) {
      Files.write(named, content);
      return;
    }
    Path target = Files.exists(named) ? named.toRealPath() : named;
    Path fresh = Files.createTempFile(target.getParent(), ".regexport", "");
    try {
      Files.write(fresh, content, StandardOpenOption.WRITE, StandardOpenOption.SYNC);
      Files.move(fresh, target, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(fresh);
    }
  }
}
