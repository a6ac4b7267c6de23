package org.ninep.listener;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.ninep.listener.Whoami.eventually;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.client.Client;
import org.ninep.protocol.client.Credentials;
import org.ninep.protocol.client.Fid;
import org.ninep.protocol.client.Remote;
import org.ninep.protocol.server.Server;
import org.ninep.protocol.support.scram.Scram;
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
  void usersMayComeFromAPipeWhichIsReadOnce() throws Exception {
    Path pipe = folder.resolve("users");
    assertThat(new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor()).isZero();
    new ProcessBuilder(
            "sh", "-c", "printf %s \"$1\" >\"$0\"", pipe.toString(), "format 1\n" + user("bob"))
        .start();
    try (Listener listener = Listener.at("127.0.0.1:0").users(pipe).serve(tree)) {
      for (int i = 0; i < 2; i++) {
        assertThat(tree.ask(listener.addresses().get(0), withPassword("bob")).name())
            .isEqualTo("bob");
      }
    }
  }

  static Credentials withPassword(String name) {
    return Credentials.of(name).withPassword("pencil");
  }

  static String user(String name) {
    byte[] salt = new byte[16];
    return "user %s %s\n"
        .formatted(name, Scram.Verifier.of(Scram.salt("pencil", salt, 4096), salt, 4096));
  }
}
