package org.ninep.protocol.tree;

import java.io.IOException;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.function.Supplier;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.Stat;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * A file or directory of a {@link FileTree}.
 *
 * <p>Before it calls a method, the session has checked the request against {@link #stat}: the
 * permission bits, whether this is a directory, exclusive use, and that names are well formed. It
 * walks {@code ..} itself. A node may refuse more, by throwing {@link NinepException}.
 */
@ConsumerType
public interface Node {
  /** Returns a directory that always holds the same files. */
  static Node directory(Stat stat, Node... files) {
    return directory(stat, List.of(files), List.of());
  }

  /** Returns a directory that anyone may read, with an {@linkplain Stats assigned} entry. */
  static Node directory(String name, Node... files) {
    return directory(Stats.directory(name, 0555), files);
  }

  /** Returns a directory that also holds files that can be walked to but are not listed. */
  static Node directory(Stat stat, List<Node> listed, List<Node> unlisted) {
    return new FixedDirectory(stat, List.copyOf(listed), List.copyOf(unlisted));
  }

  /** Returns a text that anyone may read, with an {@linkplain Stats assigned} entry. */
  static Node text(String name, Supplier<String> text) {
    return text(Stats.file(name, 0444), text);
  }

  /** Returns a read-only file whose text is made afresh by each read at offset 0. */
  static Node text(Stat stat, Supplier<String> text) {
    return file(stat, () -> Handle.snapshot(text));
  }

  /** Returns a file that gives each open a handle from {@code handles}. */
  static Node file(Stat stat, Supplier<Handle> handles) {
    return new FixedFile(stat, (user, mode) -> handles.get());
  }

  /** Returns a file whose handles depend on who opens it, and how. */
  static Node file(Stat stat, Opener opener) {
    return new FixedFile(stat, opener);
  }

  /** Opens a file. */
  @ConsumerType
  @FunctionalInterface
  interface Opener {
    /** Does what {@link Node#open} does. */
    Handle open(User user, OpenMode mode) throws IOException;
  }

  /** Returns the entry as it is now, or throws if the file is gone. */
  Stat stat() throws IOException;

  /** Returns the file of this directory that has a name. It need not be one that is listed. */
  default Node walk(String name) throws IOException {
    throw NinepException.notFound();
  }

  /**
   * Lists this directory. The iterator is advanced a read at a time and may be dropped half way, so
   * it should copy nothing large. It must give each file that stays in the directory exactly once.
   */
  default Iterator<Stat> list() throws IOException {
    return Collections.emptyIterator();
  }

  /** Opens this plain file, and truncates it if the mode says so. */
  default Handle open(User user, OpenMode mode) throws IOException {
    throw NinepException.permissionDenied();
  }

  /**
   * Makes a file in this directory, which the session then opens.
   *
   * @param mode the new file's mode, already limited by this directory's
   */
  default Node create(User user, String name, int mode) throws IOException {
    throw NinepException.permissionDenied();
  }

  /** Removes this file, for a Tremove or ORCLOSE. The client is answered when the stage ends. */
  default CompletionStage<?> remove(User user) throws IOException {
    throw NinepException.permissionDenied();
  }

  /**
   * Changes the fields of {@code change} that differ from {@link Stat#UNCHANGED}: all or none. The
   * default accepts and ignores a new time and a length of zero, which is what Linux sends for a
   * shell's {@code >}. If a file that has a length is the same afterwards, and the client has not
   * just opened it with OTRUNC, the session opens it that way, and refuses the request if that does
   * not empty it either.
   */
  default void wstat(User user, Stat change) throws IOException {
    Stat rest = change.withMtime(-1).withLength(change.length() == 0 ? -1 : change.length());
    if (!rest.equals(Stat.UNCHANGED)) {
      throw NinepException.wstatProhibited();
    }
  }
}
