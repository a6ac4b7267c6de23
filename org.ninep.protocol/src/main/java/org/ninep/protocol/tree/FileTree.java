package org.ninep.protocol.tree;

import java.io.IOException;
import org.ninep.protocol.Stat;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * A tree of files. Registered as a service with {@link TreeName}, it is served as {@code /name} on
 * every listener until it is unregistered; then every handle that is open in it is closed.
 *
 * <pre>{@code
 * Node now = Node.text("now", () -> Instant.now() + "\n");
 * Node root = Node.directory("/", now);
 * FileTree tree = () -> root;
 * }</pre>
 *
 * <p>A tree is called from several threads at once. Whatever it throws becomes that request's
 * error. Its qid paths must lie between 0 and {@link #MAX_PATH}.
 */
@ConsumerType
public interface FileTree {
  /** The largest qid path that a tree may use. The bits above it tell the trees apart. */
  long MAX_PATH = (1L << 48) - 2;

  /** Returns the root directory. */
  Node root() throws IOException;

  /**
   * Returns whether a method of the tree, its nodes or its handles may block. If so they are called
   * on threads of the tree's own. If not they are called on the thread that serves every client,
   * which is faster, and must hand any slow work to another thread.
   */
  default boolean mayBlock() {
    return true;
  }

  /** Returns whether a user may enter the tree at all. */
  default boolean admits(User user) {
    return true;
  }

  /** Returns whether the owner's permissions of a file apply to a user. */
  default boolean isOwner(User user, Stat file) {
    return user.name().equals(file.uid());
  }

  /** Returns whether a user is in a group. By default each user is a group of one. */
  default boolean isMember(User user, String group) {
    return user.name().equals(group);
  }

  /** Returns whether a user leads a group, and so may change the mode of the group's files. */
  default boolean isLeader(User user, String group) {
    return user.name().equals(group);
  }
}
