package org.ninep.launch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The bundle of logins in the product. Its own tests have the protocols. */
class LoginsIT {
  private static final Path RECORDINGS =
      Path.of("../org.ninep.auth/src/test/resources/org/ninep/auth/internal");
  private static final String INFERNO = "inferno!127.0.0.1!0";

  @TempDir Path folder;

  @Test
  void aStartWithNoCertificateSaysWhatToDo() throws Exception {
    try (Product product = new Product(folder)) {
      Product.Result result = product.run("", "--headless", "--state", "s", "--listen", INFERNO);
      assertThat(result.status()).isNotZero();
      assertThat(result.err())
          .hasLineCount(1)
          .contains("s/inferno-certificate: no such file", "getauthinfo");
    }
  }

  /** A recorded login gets as far as its proof, which was for another challenge. */
  @Test
  void eachAddressRunsItsLoginAndLogsAFailure() throws Exception {
    Path state = Files.createDirectory(folder.resolve("s"));
    Files.copy(RECORDINGS.resolve("inferno/rsa-authinfo"), state.resolve("inferno-certificate"));
    try (Product product = new Product(folder)) {
      product.start("--state", "s", "--listen", INFERNO, "--listen", "p9any!127.0.0.1!0");
      assertThat(product.run("pass wörd\n", "adduser", "--dp9ik", "glenda").status()).isZero();
      assertThat(product.read(".dp9ik")).isEqualTo("glenda\n");
      assertThat(state.resolve("dp9ik-keys")).content().contains("glenda 8ae32cd857a7cf99");

      try (Socket socket = dial(product.address("inferno"))) {
        socket
            .getOutputStream()
            .write(Files.readAllBytes(RECORDINGS.resolve("inferno/rsa-client")));
        assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8))
            .contains("login refused");
      }
      try (Socket socket = dial(product.address("p9any"))) {
        call(socket, 100, body().putInt(8192).putShort((short) 6).put("9P2000".getBytes(UTF_8)));
        ByteBuffer user = body().putInt(1).putShort((short) 6).put("glenda".getBytes(UTF_8));
        call(socket, 102, user.putShort((short) 0));
        assertThat(call(socket, 116, body().putInt(1).putLong(0).putInt(99)))
            .endsWith("v.2 dp9ik@ninep\0");
        byte[] login = Files.readAllBytes(RECORDINGS.resolve("p9any/login-client"));
        assertThat(call(socket, 118, body().putInt(1).putLong(0).putInt(login.length).put(login)))
            .endsWith("authentication failed");
      }
      assertThat(product.log())
          .contains("does not have the key of \"alice\"", "with p9any: wrong password");
    }
  }

  private static Socket dial(String address) throws IOException {
    int port = Integer.parseInt(address.substring(address.lastIndexOf('!') + 1));
    return new Socket(InetAddress.getByName("127.0.0.1"), port);
  }

  /** Returns a message with room for its size, type and tag. */
  private static ByteBuffer body() {
    return ByteBuffer.allocate(1024).order(ByteOrder.LITTLE_ENDIAN).position(7);
  }

  private static String call(Socket socket, int type, ByteBuffer message) throws IOException {
    message.putInt(0, message.position()).put(4, (byte) type);
    socket.getOutputStream().write(message.array(), 0, message.position());
    byte[] size = socket.getInputStream().readNBytes(4);
    int rest = ByteBuffer.wrap(size).order(ByteOrder.LITTLE_ENDIAN).getInt() - 4;
    return new String(socket.getInputStream().readNBytes(rest), UTF_8);
  }
}
