package org.ninep.launch;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.ninep.gogo.internal.OneShot;
import org.ninep.gogo.internal.io.Launcher;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.Stat;
import org.ninep.protocol.client.Dialer;
import org.ninep.protocol.server.Peer;
import org.ninep.protocol.server.Server;
import org.ninep.protocol.support.Threads;
import org.ninep.protocol.support.socket.SocketFile;
import org.ninep.protocol.tree.Handle;
import org.ninep.protocol.tree.Node;
import org.ninep.protocol.tree.Read;
import org.ninep.protocol.tree.User;
import org.ninep.protocol.tree.Write;

/**
 * Runs the usual commands against a stand-in server on a socket of its own, so that the classes
 * that they load can be put in a class-data archive.
 */
final class CommandRehearsal {
  private static final List<String> LINES =
      List.of(
          "plumb -a click=1 file",
          "plumb -i",
          "plumb -n file",
          "regquery kind=web",
          "regquery --json kind=web",
          "register -p web kind=web",
          "regset web kind=web",
          "csquery net!web!80",
          "9p ls plumb",
          "__complete regset w");

  private CommandRehearsal() {}

  static void run(Launcher launcher) throws IOException {
    Path folder = Files.createTempDirectory("ninep");
    Path socket = folder.resolve("ninep");
    try (Server server = new Server();
        ServerSocketChannel listener = ServerSocketChannel.open(StandardProtocolFamily.UNIX)) {
      mount(server, "plumb", 10, "send", ".outcome");
      mount(server, "registry", 20, "new", "find", "web");
      mount(server, "net", 30, "cs");
      listener.bind(UnixDomainSocketAddress.of(socket));
      Threads.named("rehearsal").newThread(() -> serve(server, listener)).start();
      for (String line : LINES) {
        OneShot.run(launcher, Dialer.posted(folder), List.of(line.split(" ")));
      }
      SocketFile.folder();
    } finally {
      Files.deleteIfExists(socket);
      Files.delete(folder);
    }
  }

  private static void serve(Server server, ServerSocketChannel listener) {
    while (listener.isOpen()) {
      try (SocketChannel client = listener.accept()) {
        server.serve(Peer.owner(), "", client, client);
      } catch (IOException hungUp) {
        // Only the classes matter.
      }
    }
  }

  private static void mount(Server server, String tree, long firstQid, String... names)
      throws IOException {
    Node[] files = new Node[names.length];
    for (int i = 0; i < names.length; i++) {
      files[i] = new StandIn(Stat.of(firstQid + i, names[i], 0666, "none"));
    }
    Node root = Node.directory(Stat.of(0, "/", Stat.DMDIR | 0777, "none"), files);
    server.mount(tree, () -> root);
  }

  /** Takes any write, and reads as one service. */
  private record StandIn(Stat stat) implements Node, Handle {
    @Override
    public Handle open(User user, OpenMode mode) {
      return this;
    }

    @Override
    public void read(Read request) {
      request.reply(UTF_8.encode(request.offset() == 0 ? "web kind 'a web'\n" : ""));
    }

    @Override
    public void write(Write request) throws NinepException {
      request.done();
    }
  }
}
