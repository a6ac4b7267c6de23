package org.ninep.gogo.internal.command;

import java.io.IOException;
import java.util.List;
import org.ninep.gogo.internal.io.Invocation;
import org.ninep.gogo.internal.io.MountSource;
import org.ninep.gogo.internal.io.MountTable;
import org.ninep.gogo.internal.io.RemoteFile;
import org.ninep.gogo.internal.io.StandardTree;
import org.ninep.gogo.internal.syntax.Arguments;
import org.ninep.gogo.internal.syntax.Option;
import org.ninep.gogo.internal.syntax.Syntax;
import org.ninep.gogo.internal.syntax.UsageException;
import org.ninep.protocol.client.Fid;
import org.ninep.protocol.client.Remote;

/** The options that choose a server, and the directory on it that a command works in. */
final class ServerOptions {
  static final Option NAMESPACE =
      Option.valued("--namespace", "DIR", "Use the local server whose sockets are in this folder.");
  static final Option ADDRESS =
      Option.valued(
          "--address",
          "ADDRESS",
          "Use the server at HOST:PORT or at a dial string. Repeat it for each server of a"
              + " cluster.");
  static final Option MOUNT_POINT =
      Option.valued("-m", "MNTPT", "Use the tree at this path of the mount table or the server.");

  private static final Syntax.OptionGroup GROUP =
      new Syntax.OptionGroup("Choosing a server", List.of(NAMESPACE, ADDRESS, MOUNT_POINT));

  private ServerOptions() {}

  /** Starts the definition of a command that works on a server. */
  static Syntax syntax(String name, String summary) {
    return new Syntax(name, summary).with(GROUP).with(LoginOptions.GROUP);
  }

  static void applyNamespace(Invocation call, Arguments given) throws IOException {
    String folder = given.find(NAMESPACE);
    if (folder != null) {
      call.useNamespace(folder);
    }
  }

  /** Connects, and finds the root of a whole name space. */
  static RemoteFile root(Invocation call, Arguments given) throws IOException {
    return at(call, given, given.value(MOUNT_POINT, "/"));
  }

  /** Returns where {@link #root} would connect: dial strings, or {@link MountSource#LOCAL}. */
  static List<String> rootAddresses(Invocation call, Arguments given) throws IOException {
    if (given.has(ADDRESS)) {
      return MountSource.dialStrings(given.values(ADDRESS));
    }
    String path = MountTable.clean(given.value(MOUNT_POINT, "/"));
    return call.mounts().holderOf(path).source().addresses();
  }

  /** Connects, and finds a tree. A server may have a whole name space, or that tree alone. */
  static RemoteFile tree(Invocation call, Arguments given, StandardTree tree) throws IOException {
    if (given.has(MOUNT_POINT) || !given.has(ADDRESS)) {
      return at(call, given, given.value(MOUNT_POINT, tree.mountPoint()));
    }
    RemoteFile root = at(call, given, "/");
    if (root.resolve(tree.landmark()).exists()) {
      return root;
    }
    return root.resolve(tree.aname());
  }

  /** Connects, and returns a tree's directory. A path that the user gave is checked first. */
  static Fid walk(Invocation call, Arguments given, StandardTree tree) throws IOException {
    RemoteFile directory = tree(call, given, tree);
    Fid fid = directory.walk();
    if (given.has(MOUNT_POINT)) {
      directory.resolve(tree.landmark()).stat();
    }
    return fid;
  }

  /** Connects, and finds a path of the server at the address, or else of the mount table. */
  static RemoteFile at(Invocation call, Arguments given, String path) throws IOException {
    if (!given.has(ADDRESS)) {
      LoginOptions.refuse(given);
      return call.locate(path);
    }
    String clean = MountTable.clean(path);
    return new RemoteFile(call.attach(addressed(call, given)), clean, clean);
  }

  /** Returns where a client that reconnects finds a tree. It makes no connection. */
  static Remote remote(Invocation call, Arguments given, StandardTree tree) throws IOException {
    MountSource source;
    String below;
    if (given.has(ADDRESS)) {
      below = MountTable.clean(given.value(MOUNT_POINT, "/"));
      source = addressed(call, given);
    } else {
      LoginOptions.refuse(given);
      String path = MountTable.clean(given.value(MOUNT_POINT, tree.mountPoint()));
      MountTable.Entry holder = call.mounts().holderOf(path);
      below = MountTable.clean("/" + holder.below(path));
      source = holder.source();
    }
    if (!below.equals("/") && !below.equals("/" + tree.aname())) {
      throw new UsageException("-m must name a mount, or the " + tree.aname() + " just below one");
    }
    return call.remote(source);
  }

  private static MountSource addressed(Invocation call, Arguments given) throws IOException {
    return LoginOptions.source(call, given, given.values(ADDRESS), "");
  }
}
