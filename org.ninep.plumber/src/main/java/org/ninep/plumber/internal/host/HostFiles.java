package org.ninep.plumber.internal.host;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.ninep.plumber.internal.message.Text;
import org.ninep.plumber.internal.rules.FileChecks;

/** Checks files with calls that throw nothing for a missing one, which is the common case. */
public final class HostFiles implements FileChecks {
  /** How ELF, Mach-O, a Java class or universal binary, and an archive of objects begin. */
  private static final Set<String> COMPILED =
      Set.of("7f454c46", "cffaedfe", "cafebabe", "213c6172");

  private static final int MAGIC_BYTES = 4;

  private final Text home;

  public HostFiles(Path home) {
    this.home = Text.of(home.toAbsolutePath().toString());
  }

  @Override
  public Text home() {
    return home;
  }

  @Override
  public List<String> names(Text directory, int limit) {
    // Listing a pipe would wait for its writer.
    if (!exists(directory, true)) {
      return List.of();
    }
    try (Stream<Path> files = Files.list(path(directory))) {
      return files.limit(limit).map(file -> String.valueOf(file.getFileName())).sorted().toList();
    } catch (IOException | UncheckedIOException e) {
      return List.of();
    }
  }

  @Override
  public boolean exists(Text name, boolean directory) {
    if (name.contains('\0')) {
      return false;
    }
    Path path = path(name);
    if (directory) {
      return Files.isDirectory(path);
    }
    // Java drops a final slash, which says that the name is a directory's.
    return name.at(name.length() - 1) != '/'
        && (Files.isRegularFile(path) || (Files.exists(path) && !Files.isDirectory(path)));
  }

  @Override
  public boolean isSource(Text name) {
    Path path = path(name);
    try {
      BasicFileAttributes file = Files.readAttributes(path, BasicFileAttributes.class);
      // A served file whose reads wait, such as a port, looks like an empty one.
      if (!file.isRegularFile() || file.size() < MAGIC_BYTES) {
        return file.isRegularFile();
      }
      try (InputStream in = Files.newInputStream(path)) {
        return !COMPILED.contains(HexFormat.of().formatHex(in.readNBytes(MAGIC_BYTES)));
      }
    } catch (IOException e) {
      // The editor will say why it cannot be read.
      return true;
    }
  }

  /** A URI is the one way to give Java a name's very bytes, whatever the locale. */
  private static Path path(Text name) {
    boolean ascii = true;
    for (int i = 0; i < name.length(); i++) {
      ascii &= name.at(i) > 0;
    }
    if (ascii) {
      return Path.of(name.toString());
    }
    StringBuilder uri = new StringBuilder("file://");
    if (!name.startsWith('/')) {
      uri.append(Path.of("").toAbsolutePath().toUri().getRawPath());
    }
    for (int i = 0; i < name.length(); i++) {
      byte b = name.at(i);
      uri.append(b == '/' ? "/" : "%" + HexFormat.of().toHexDigits(b));
    }
    return Path.of(URI.create(uri.toString()));
  }
}
