package org.ninep.listener;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.ninep.listener.Whoami.eventually;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.auth.Login;
import org.ninep.protocol.client.Client;
import org.ninep.protocol.client.Credentials;
import org.ninep.protocol.client.Fid;
import org.ninep.protocol.client.Remote;
import org.ninep.protocol.server.Server;
import org.ninep.protocol.support.FileWatch;
import org.ninep.protocol.support.Host;
import org.ninep.protocol.support.scram.Scram;
import org.ninep.protocol.text.DialString;
import org.ninep.protocol.tree.User;

class ListenerTest {
  private static final Credentials ALICE = Credentials.of("alice");

  @TempDir Path folder;
  private final Whoami tree = new Whoami();

  @Test
  void aPlainProgramServesATreeUnderTheServersRules() throws Exception {
    Path socket = folder.resolve("s");
    try (Listener listener = Listener.at("unix!" + socket, "127.0.0.1:0").serve(tree)) {
      assertThat(tree.ask(listener.addresses().get(0), ALICE)).isEqualTo(new User("alice", true));
      String typed = listener.addresses().get(1).replace("tcp!127.0.0.1!", "127.0.0.1:");
      Fid root = Remote.at(typed).withCredentials(ALICE).attach();
      assertThat(tree.last()).isEqualTo(User.NONE);
      assertThat(root.open("big", OpenMode.OREAD).readAll()).hasSize(1_000_000);
      listener.close();
      listener.await();
      assertThat(root.client().closed().toCompletableFuture().get()).isNotNull();
    }
    assertThat(socket).doesNotExist();
  }

  @Test
  void aServerThatWasPassedInOutlivesItsListener() throws IOException {
    try (Server server = new Server()) {
      server.mount("who", tree);
      Listener.at("127.0.0.1:0").serve(server).close();
      try (Listener second = Listener.at("127.0.0.1:0").trustNames().serve(server);
          Client client =
              Remote.at(second.addresses().get(0))
                  .withCredentials(ALICE)
                  .withAname("who")
                  .attach()
                  .client()) {
        assertThat(tree.last()).isEqualTo(new User("alice", false));
      }
    }
  }

  @Test
  void aMistakeBindsNothing() {
    Path socket = folder.resolve("s");
    assertThatThrownBy(() -> Listener.at("unix!" + socket, "tls!127.0.0.1!0").serve(tree))
        .hasMessageContaining("needs a certificate");
    assertThatThrownBy(() -> Listener.at().serve(tree)).hasMessageContaining("nowhere to listen");
    assertThatThrownBy(() -> Listener.at().post("../x").serve(tree))
        .hasMessageContaining("bad socket name");
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void usersWhoAreWrittenByHandAreFollowedAndABadFileChangesNothing() throws Exception {
    Path users = folder.resolve("users");
    try (Listener listener = Listener.at("127.0.0.1:0").users(users).serve(tree)) {
      String address = listener.addresses().get(0);
      Files.writeString(users, "format 1\n" + user("alice"));
      assertThat(eventually(() -> tree.ask(address, withPassword("alice"))).name())
          .isEqualTo("alice");
      Files.writeString(users, "format 1\n" + user("bob") + "rubbish\n");
      assertThat(tree.ask(address, withPassword("alice")).name()).isEqualTo("alice");
      Files.writeString(users, "format 1\n" + user("bob"));
      assertThat(tree.ask(address, withPassword("bob")).name()).isEqualTo("bob");
      assertThatThrownBy(() -> tree.ask(address, withPassword("alice")))
          .hasMessageContaining("authentication failed");
    }
  }

  @Test
  void usersMayComeFromAPipeWhichIsReadAgainOnlyOnRequest() throws Exception {
    Path pipe = folder.resolve("users");
    assertThat(new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor()).isZero();
    feed(pipe, "bob");
    try (Listener listener = Listener.at("127.0.0.1:0").users(pipe).serve(tree)) {
      for (int i = 0; i < 2; i++) {
        assertThat(tree.ask(listener.addresses().get(0), withPassword("bob")).name())
            .isEqualTo("bob");
      }
      feed(pipe, "carol");
      FileWatch.readAllAgain();
      String address = listener.addresses().get(0);
      assertThat(eventually(() -> tree.ask(address, withPassword("carol"))).name())
          .isEqualTo("carol");
    }
  }

  @Test
  void anAddressWithALoginLetsNobodyInWithoutIt() throws Exception {
    Login password =
        new Login() {
          @Override
          public boolean usesAfid() {
            return false;
          }

          @Override
          public byte[] greeting() {
            return new byte[] {'?'};
          }

          @Override
          public Attempt begin(String claim) {
            return new Attempt() {
              private Optional<String> user = Optional.empty();

              @Override
              public int wanted() {
                return 1;
              }

              @Override
              public byte[] step(byte[] bytes) {
                user = Optional.of(Host.user());
                return bytes;
              }

              @Override
              public Optional<String> user() {
                return user;
              }
            };
          }
        };
    try (Server server = new Server();
        Listener listener =
            Listener.at("inferno!127.0.0.1!0").anonymous().trustNames().serve(server)) {
      server.mount("who", tree);
      int port = DialString.parse(listener.addresses().get(0)).port().orElseThrow();
      assertThatThrownBy(() -> Remote.at("127.0.0.1:" + port).attach())
          .isInstanceOf(IOException.class);
      server.offer("inferno", password);
      try (SocketChannel socket = SocketChannel.open(new InetSocketAddress("127.0.0.1", port))) {
        ByteBuffer said = ByteBuffer.allocate(1);
        socket.read(said);
        assertThat(said.get(0)).isEqualTo((byte) '?');
        socket.write(said.flip());
        socket.read(said.clear());
        Client.over(socket, socket).attach(ALICE, "who");
        assertThat(tree.last()).isEqualTo(new User(Host.user(), false));
      }
    }
  }

  static Credentials withPassword(String name) {
    return Credentials.of(name).withPassword("pencil");
  }

  private static void feed(Path pipe, String name) throws IOException {
    String script = "printf %s \"$1\" >\"$0\"";
    new ProcessBuilder("sh", "-c", script, pipe.toString(), "format 1\n" + user(name)).start();
  }

  static String user(String name) {
    byte[] salt = new byte[16];
    return "user %s %s\n"
        .formatted(name, Scram.Verifier.of(Scram.salt("pencil", salt, 4096), salt, 4096));
  }
}
