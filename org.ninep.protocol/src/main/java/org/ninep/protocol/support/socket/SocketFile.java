package org.ninep.protocol.support.socket;

import java.io.IOException;
import java.net.ConnectException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.nio.file.attribute.UserPrincipal;
import java.util.Set;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Failures;
import org.ninep.protocol.support.Host;
import org.ninep.protocol.support.Printable;

/** The file system's side of a Unix socket. */
public final class SocketFile {
  private static final Set<PosixFilePermission> PRIVATE =
      PosixFilePermissions.fromString("rwx------");

  private SocketFile() {}

  /** Returns the folder of posted sockets, for a client, once it is known to be the user's own. */
  public static Path folder() throws NinepException {
    Path folder = Host.namespace("");
    if (Files.exists(folder)) {
      checkPrivate(folder);
    }
    return folder;
  }

  /** Returns the folder of posted sockets, made if need be; empty names the default. */
  public static Path makeFolder(String configured) throws NinepException {
    Path folder = Host.namespace(configured);
    try {
      if (!Files.isDirectory(folder)) {
        Files.createDirectories(folder, PosixFilePermissions.asFileAttribute(PRIVATE));
      }
    } catch (IOException e) {
      throw Failures.about(folder, e);
    }
    return configured.isEmpty() ? folder() : folder;
  }

  /** Refuses a name that would not be one socket in the folder of posted sockets. */
  public static void checkName(String name) throws NinepException {
    if (name.isEmpty()
        || name.equals(".")
        || name.equals("..")
        || name.chars().anyMatch(c -> c == '/' || Character.isISOControl(c))) {
      throw new NinepException(
          "bad socket name " + Printable.excerpt(name) + ": expected one word with no /");
    }
  }

  /** Clears the way for a bind: a dead server's socket is removed, and nothing else ever is. */
  public static void reclaim(Path path) throws IOException {
    if (!Files.exists(path, LinkOption.NOFOLLOW_LINKS)) {
      return;
    }
    int type = (Integer) Files.getAttribute(path, "unix:mode", LinkOption.NOFOLLOW_LINKS) & 0170000;
    if (type != 0140000) {
      throw new NinepException("a file that is no socket is in the way");
    }
    try (SocketChannel probe = SocketChannel.open(StandardProtocolFamily.UNIX)) {
      probe.configureBlocking(false);
      probe.connect(UnixDomainSocketAddress.of(path));
    } catch (ConnectException refused) {
      Files.delete(path);
      return;
    }
    throw new NinepException("in use by a running server");
  }

  /** A default folder has a name that anyone can guess, and so could have made first. */
  private static void checkPrivate(Path folder) throws NinepException {
    if (!System.getenv().getOrDefault("NAMESPACE", "").isEmpty()) {
      return;
    }
    PosixFileAttributes seen;
    try {
      seen = Files.readAttributes(folder, PosixFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
    } catch (IOException e) {
      throw Failures.about(folder, e);
    }
    if (!isUs(seen.owner()) || !seen.permissions().equals(PRIVATE)) {
      throw new NinepException(
          folder + ": a name space folder must belong to " + Host.user() + ", with mode 0700");
    }
  }

  /**
   * A uid with no passwd entry has no name to compare, but Linux still shows whose process it is.
   */
  private static boolean isUs(UserPrincipal owner) {
    try {
      return owner.getName().equals(Host.user())
          || owner.equals(Files.getOwner(Path.of("/proc/self")));
    } catch (IOException noProc) {
      return false;
    }
  }
}
