package org.ninep.gogo.internal.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.List;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.Stat;
import org.ninep.protocol.client.Fid;

/**
 * A file, not yet walked to.
 *
 * @param root the root of its tree, on a connection that the {@link Invocation} closes
 * @param path its path from there
 * @param name what the user calls it, for errors
 */
public record RemoteFile(Fid root, String path, String name) {
  /** Returns a file in this directory. */
  public RemoteFile resolve(String file) {
    return new RemoteFile(
        root, path + "/" + file, name.endsWith("/") ? name + file : name + "/" + file);
  }

  /** Returns whether the server can walk to the file. */
  public boolean exists() throws IOException {
    try {
      root.walk(path).close();
      return true;
    } catch (NinepException e) {
      return false;
    }
  }

  /** Returns a fid for this directory, which lasts as long as the connection. */
  public Fid walk() throws IOException {
    try {
      return path.isEmpty() ? root : root.walk(path);
    } catch (NinepException e) {
      throw about(e);
    }
  }

  /** Opens the file. */
  public Fid open(OpenMode mode) throws IOException {
    try {
      return root.open(path, mode);
    } catch (NinepException e) {
      throw about(e);
    }
  }

  /** Returns the file's entry. */
  public Stat stat() throws IOException {
    try (Fid file = root.walk(path)) {
      return file.stat();
    } catch (NinepException e) {
      throw about(e);
    }
  }

  /** Returns the entries of this directory. */
  public List<Stat> list() throws IOException {
    try (Fid directory = root.open(path, OpenMode.OREAD)) {
      if (!directory.qid().isDirectory()) {
        throw NinepException.notDirectory();
      }
      return directory.list();
    } catch (NinepException e) {
      throw about(e);
    }
  }

  /** Returns the lines of the file. */
  public List<String> lines() throws IOException {
    try (Fid file = open(OpenMode.OREAD)) {
      return new String(file.readAll(InputLimits.whole()), UTF_8).lines().toList();
    }
  }

  /** Prints the file as it is read. */
  public void copyTo(StandardOutput out) throws IOException {
    FidInput in = new FidInput(open(OpenMode.OREAD));
    for (byte[] part = in.next(); part.length > 0; part = in.next()) {
      out.write(part);
    }
  }

  /**
   * Writes the file and clunks it. After a failure there is no clunk, since that is what makes some
   * files take effect.
   */
  public void write(OpenMode mode, byte[] content) throws IOException {
    Fid file = open(mode);
    file.write(0, content);
    file.clunk();
  }

  /** Puts the name of a host's file in an error of the form {@code served:line: cause}. */
  public static NinepException renamed(NinepException e, String served, String source) {
    return source.equals("-") || !e.getMessage().startsWith(served + ":")
        ? e
        : new NinepException(source + e.getMessage().substring(served.length()), e.errno());
  }

  /** Removes the file. */
  public void remove() throws IOException {
    try {
      root.walk(path).remove();
    } catch (NinepException e) {
      throw about(e);
    }
  }

  private NinepException about(NinepException refusal) {
    return new NinepException(name + ": " + refusal.getMessage(), refusal.errno());
  }
}
