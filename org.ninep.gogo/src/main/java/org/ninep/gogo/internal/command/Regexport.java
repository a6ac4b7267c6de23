package org.ninep.gogo.internal.command;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import org.ninep.gogo.internal.io.FidInput;
import org.ninep.gogo.internal.io.Invocation;
import org.ninep.gogo.internal.io.Progress;
import org.ninep.gogo.internal.syntax.Arguments;
import org.ninep.gogo.internal.syntax.Operand;
import org.ninep.gogo.internal.syntax.Syntax;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.client.Fid;
import org.ninep.protocol.support.Failures;

/** Reads {@code .backup}. */
final class Regexport implements Subcommand {
  static final String SUMMARY = "Save the persistent services, with their owners.";

  private static final Operand FILE =
      Operand.word("FILE", "Replaced only by a whole export. By default, standard output.")
          .optional();

  @Override
  public Syntax syntax() {
    return ServerOptions.syntax("regexport", SUMMARY).with(FILE);
  }

  @Override
  public void run(Invocation call, Arguments given) throws IOException {
    String name = given.value(FILE, "-");
    Fid backup = RegistryAccess.directory(call, given).resolve(".backup").open(OpenMode.OREAD);
    boolean toScreen = name.equals("-") && call.console().writesTerminal();
    try (Progress progress = new Progress(call, 0, !toScreen)) {
      if (name.equals("-")) {
        copy(backup, call.out()::write, progress);
        return;
      }
      try {
        replace(call.file(name), backup, progress);
      } catch (FileSystemException e) {
        throw Failures.about(Path.of(name), e);
      }
    }
  }

  private interface Sink {
    void write(byte[] part) throws IOException;
  }

  private static void copy(Fid backup, Sink sink, Progress progress) throws IOException {
    FidInput in = new FidInput(backup);
    for (byte[] part = in.next(); part.length > 0; part = in.next()) {
      sink.write(part);
      progress.add(part.length);
    }
  }

  private static void replace(Path named, Fid backup, Progress progress) throws IOException {
    if (Files.exists(named) && !Files.isRegularFile(named)) {
      save(named, backup, progress);
      return;
    }
    Path target = Files.exists(named) ? named.toRealPath() : named;
    if (!Files.isDirectory(target.resolveSibling("."))) {
      throw new FileSystemException(named.toString(), null, "its folder does not exist");
    }
    Path fresh = Files.createTempFile(target.getParent(), ".regexport", "");
    fresh.toFile().deleteOnExit(); // Ctrl-C runs no finally block.
    try {
      save(fresh, backup, progress);
      try (FileChannel written = FileChannel.open(fresh, StandardOpenOption.WRITE)) {
        written.force(true);
      }
      Files.move(fresh, target, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(fresh);
    }
  }

  private static void save(Path file, Fid backup, Progress progress) throws IOException {
    try (OutputStream out = Files.newOutputStream(file, StandardOpenOption.WRITE)) {
      Sink sink =
          part -> {
            try {
              out.write(part);
            } catch (IOException e) {
              throw new FileSystemException(file.toString(), null, e.getMessage());
            }
          };
      copy(backup, sink, progress);
    }
  }
}
