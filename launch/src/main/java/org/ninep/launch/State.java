package org.ninep.launch;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Comparator;
import java.util.Map;
import java.util.stream.Stream;
import org.ninep.protocol.support.Failures;

/** The state folder, which one server at a time may use. */
final class State implements AutoCloseable {
  private final Path folder;
  private final boolean temporary;
  private final FileChannel lock;

  private State(Path folder, boolean temporary, FileChannel lock) {
    this.folder = folder;
    this.temporary = temporary;
    this.lock = lock;
  }

  /** Returns the default folder, which is different for each name space. */
  static Path standard(Map<String, String> environment, Path namespace) throws StartFailure {
    String home = environment.getOrDefault("HOME", "");
    home = home.isEmpty() ? System.getProperty("user.home", "?") : home;
    String states = environment.getOrDefault("XDG_STATE_HOME", "");
    if (home.equals("?") && !states.startsWith("/")) {
      throw new StartFailure(
          "this user has no home to keep state in: set HOME, or give --state DIR");
    }
    String name =
        namespace.toString().substring(1).replace("%", "%25").replace("_", "%5F").replace('/', '_');
    return (states.startsWith("/") ? Path.of(states) : Path.of(home, ".local", "state"))
        .resolve("ninep")
        .resolve(name.replace(",", "%2C"));
  }

  /** Takes a folder that is removed again on close. */
  static State temporary() throws StartFailure {
    try {
      return take(Files.createTempDirectory("ninep"), true);
    } catch (IOException e) {
      throw unusable(Path.of(System.getProperty("java.io.tmpdir")), e);
    }
  }

  static State at(Path folder) throws StartFailure {
    return take(folder.toAbsolutePath().normalize(), false);
  }

  /** A jar in deploy/ runs as the server's user, so the folder is made for that user alone. */
  private static State take(Path folder, boolean temporary) throws StartFailure {
    if (Files.exists(folder) && !Files.isDirectory(folder)) {
      throw unusable(folder, new IOException("not a folder"));
    }
    try {
      FileAttribute<?> own =
          PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------"));
      Files.createDirectories(folder.resolve("etc"), own);
      Files.createDirectories(folder.resolve("deploy"), own);
      FileChannel lock =
          FileChannel.open(
              folder.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      if (lock.tryLock() == null) {
        lock.close();
        throw new StartFailure(folder + ": in use by a running server");
      }
      return new State(folder, temporary, lock);
    } catch (IOException e) {
      throw unusable(folder, e);
    }
  }

  private static StartFailure unusable(Path folder, IOException failure) {
    Path file =
        failure instanceof FileSystemException e && e.getFile() != null && !e.getFile().isEmpty()
            ? Path.of(e.getFile())
            : folder;
    return new StartFailure(
        Failures.about(file, failure).getMessage()
            + "; ninep needs a folder for its state, and --state DIR names another");
  }

  Path folder() {
    return folder;
  }

  Path etc() {
    return folder.resolve("etc");
  }

  Path deploy() {
    return folder.resolve("deploy");
  }

  Path cache() {
    return folder.resolve("cache");
  }

  @Override
  public synchronized void close() throws IOException {
    lock.close();
    if (temporary && Files.exists(folder)) {
      try (Stream<Path> files = Files.walk(folder)) {
        for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
          Files.delete(file);
        }
      }
    }
  }
}
