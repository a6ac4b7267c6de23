package org.ninep.launch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.ninep.launch.framework.Eventually.eventually;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.Base64;
import java.util.List;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.client.Client;
import org.ninep.protocol.client.Credentials;
import org.ninep.protocol.client.Fid;
import org.ninep.protocol.support.scram.Scram;

/** Each way in that should fail tries for the plumber, under the name of the server's own user. */
class SecurityIT {
  private static final String HOST_OWNER = Product.OWNER.user();

  @TempDir static Path folder;
  private static Product product;
  private static Credentials trusting;

  @BeforeAll
  static void start() throws Exception {
    certify("server", "server");
    certify("known", HOST_OWNER);
    certify("unknown", HOST_OWNER);
    trusting = Credentials.of(HOST_OWNER).withAuthority(folder.resolve("server.crt"));
    product = new Product(folder);
    product.start(
        "--listen",
        "tcp!127.0.0.1!0",
        "--listen",
        "tls!127.0.0.1!0",
        "--tls-cert",
        "server.crt",
        "--tls-key",
        "server.key",
        "--tls-ca",
        "known.crt");
    product.ask(".users", HOST_OWNER + " " + Credentials.verifier("right"));
    product.ask(".users", "alice " + Credentials.verifier("hers"));
  }

  @AfterAll
  static void stop() throws InterruptedException {
    product.close();
  }

  @Test
  void theOwnersPasswordOrCertificateReachesThePlumber() throws IOException {
    plumber("tcp", trusting.withPassword("right"));
    plumber("tls", trusting.withPassword("right"));
    plumber("tls", certificate(trusting, "known"));
  }

  @Test
  void aWrongPasswordFailsAndIsLogged() throws IOException {
    refused("authentication failed", () -> plumber("tcp", trusting.withPassword("wrong")));
    assertThat(product.log()).contains("loopback failed to authenticate as \"" + HOST_OWNER + "\"");
  }

  @Test
  void anUnknownUserFailsInTheSameWords() {
    refused(
        "authentication failed",
        () -> plumber("tcp", Credentials.of("mallory").withPassword("right")));
  }

  @Test
  void anUnknownCertificateFailsAtEitherEnd() throws Exception {
    refused("cannot dial", () -> plumber("tls", certificate(trusting, "unknown")));
    refused(
        "cannot dial",
        () ->
            plumber(
                "tls",
                certificate(trusting.withAuthority(folder.resolve("unknown.crt")), "known")));
    eventually(() -> assertThat(product.log()).contains("failed TLS"));
  }

  @Test
  void aClaimedNameThatWasNotProvedCountsForNothing() {
    refused("permission denied", () -> plumber("tcp", trusting));
    refused("permission denied", () -> plumber("tls", trusting));
    refused(
        "permission denied", () -> plumber("tcp", Credentials.of("alice").withPassword("hers")));
    refused(
        "not as \"alice\"",
        () ->
            plumber(
                "tls",
                certificate(
                    Credentials.of("alice").withAuthority(folder.resolve("server.crt")), "known")));
  }

  @Test
  void anAfidServesOnlyItsOwnUserTreeAndConnectionAndOnlyOnceProved() throws IOException {
    try (Client client = dial("tcp", trusting);
        Client other = dial("tcp", trusting)) {
      Fid afid = client.auth("alice", "");
      Fid unfinished = client.auth("alice", "");
      unfinished.write(0, "SCRAM-SHA-256".getBytes(UTF_8));
      refused("has not authenticated", () -> client.attach(unfinished, "alice", ""));
      login(afid, "alice", "hers");
      refused("authenticated as \"alice\"", () -> client.attach(afid, HOST_OWNER, ""));
      refused("is for the tree", () -> client.attach(afid, "alice", "plumb"));
      refused(
          "fid unknown",
          () -> {
            other.attach(trusting, "").close();
            other.attach(afid, "alice", "");
          });
      Fid root = client.attach(afid, "alice", "");
      refused("did not come from Tauth", () -> client.attach(root, HOST_OWNER, ""));
      refused("permission denied", () -> root.walk("plumb"));
      refused("permission denied", () -> root.walk(".users"));
    }
  }

  @Test
  void aReplayedExchangeFails() throws IOException {
    try (Client honest = dial("tcp", trusting);
        Client replaying = dial("tcp", trusting)) {
      List<String> overheard = login(honest.auth(HOST_OWNER, "plumb"), HOST_OWNER, "right");
      Fid afid = replaying.auth(HOST_OWNER, "plumb");
      say(afid, overheard.get(0));
      say(afid, overheard.get(1));
      refused("authentication failed", () -> say(afid, overheard.get(2)));
      refused("is over", () -> say(afid, overheard.get(2)));
      refused("has not authenticated", () -> replaying.attach(afid, HOST_OWNER, "plumb"));
    }
  }

  @Test
  void aNameCannotForgeALineOfTheLog() throws IOException {
    try (Client client = dial("tcp", trusting)) {
      refused("bad user name", () -> client.auth("x\nninep: ready", ""));
      Fid afid = client.auth("a\u202eb", "");
      say(afid, Scram.NAME);
      refused("authentication failed", () -> say(afid, "\033[2J\n"));
    }
    assertThat(product.log()).contains("a\\u202eb").doesNotContain("\033");
  }

  private static void plumber(String network, Credentials credentials) throws IOException {
    try (Client client = dial(network, credentials)) {
      assertThat(client.attach(credentials, "plumb").open("rules", OpenMode.OREAD).readAll())
          .isNotEmpty();
    }
  }

  /** Carries out SCRAM by hand, and returns what an eavesdropper would have. */
  private static List<String> login(Fid afid, String user, String password) throws IOException {
    say(afid, Scram.NAME);
    String first = "n=" + user + ",r=nonce";
    String challenge = say(afid, Scram.HEADER + first);
    byte[] salt = Scram.decode(Scram.field(challenge, 1, 's'));
    int iterations = Scram.parseIterations(Scram.field(challenge, 2, 'i'));
    byte[] salted = Scram.salt(password, salt, iterations);
    String last = "c=biws,r=" + Scram.field(challenge, 0, 'r');
    byte[] proof =
        Scram.mask(
            Scram.clientKey(salted),
            Scram.Verifier.of(salted, salt, iterations),
            first + "," + challenge + "," + last);
    String proved = last + ",p=" + Scram.encode(proof);
    assertThat(say(afid, proved)).startsWith("v=");
    return List.of(Scram.NAME, Scram.HEADER + first, proved);
  }

  private static String say(Fid afid, String message) throws IOException {
    afid.write(0, message.getBytes(UTF_8));
    return new String(afid.read(0, 1000), UTF_8);
  }

  private static Client dial(String network, Credentials credentials) throws IOException {
    return Product.DIALER.dial(product.address(network), credentials);
  }

  private static Credentials certificate(Credentials credentials, String name) {
    return credentials.withCertificate(
        folder.resolve(name + ".crt"), folder.resolve(name + ".key"));
  }

  private static void refused(String cause, ThrowingCallable attempt) {
    assertThatThrownBy(attempt).isInstanceOf(IOException.class).hasMessageContaining(cause);
  }

  /** Makes a self-signed certificate and its key as PEM files. */
  private static void certify(String name, String subject) throws Exception {
    Path store = folder.resolve(name + ".p12");
    String keytool = Path.of(System.getProperty("java.home"), "bin", "keytool").toString();
    Process process =
        new ProcessBuilder(
                keytool,
                "-genkeypair",
                "-keyalg",
                "EC",
                "-alias",
                "a",
                "-dname",
                "CN=" + subject,
                "-ext",
                "san=ip:127.0.0.1",
                "-storepass",
                "secret",
                "-keystore",
                store.toString())
            .start();
    assertThat(process.waitFor()).isZero();
    KeyStore keys = KeyStore.getInstance(store.toFile(), "secret".toCharArray());
    pem(name + ".crt", "CERTIFICATE", keys.getCertificate("a").getEncoded());
    pem(name + ".key", "PRIVATE KEY", keys.getKey("a", "secret".toCharArray()).getEncoded());
  }

  private static void pem(String file, String label, byte[] der) throws IOException {
    Files.writeString(
        folder.resolve(file),
        "-----BEGIN %s-----\n%s\n-----END %1$s-----\n"
            .formatted(label, Base64.getMimeEncoder().encodeToString(der)));
  }
}
