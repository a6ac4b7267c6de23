package org.ninep.listener;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.ninep.listener.Whoami.eventually;

import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.List;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocket;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.ninep.protocol.client.Client;
import org.ninep.protocol.client.Credentials;
import org.ninep.protocol.client.Dialer;
import org.ninep.protocol.client.Remote;
import org.ninep.protocol.file.QueryFile;
import org.ninep.protocol.server.Server;
import org.ninep.protocol.support.tls.Tls;
import org.ninep.protocol.text.DialString;
import org.ninep.protocol.tree.Node;
import org.ninep.protocol.tree.Stats;
import org.ninep.protocol.tree.User;

/** {@code ServerTls}, {@code Tls}, {@code Identity} and {@code Pem}, through real handshakes. */
class TlsTest {
  @TempDir Path folder;
  private final Whoami tree = new Whoami();
  private Certified ca;
  private Certified host;
  private Path crt;
  private Path key;
  private Path clients;
  private Credentials guest;
  private Listener listener;

  @BeforeEach
  void certify() throws Exception {
    ca = Certified.authority("ca");
    host = ca.issue("host");
    crt = host.saveCertificate(folder.resolve("host.crt"));
    key = host.saveKey(folder.resolve("host.key"));
    clients = ca.saveCertificate(folder.resolve("clients.crt"));
    guest = Credentials.of("").withAuthority(ca.saveCertificate(folder.resolve("ca.crt")));
  }

  @AfterEach
  void stop() {
    if (listener != null) {
      listener.close();
    }
  }

  @Test
  void aClientIsTheOneCommonNameOfItsCertificateAndOtherwiseNone() throws Exception {
    listen();
    assertThat(ask(as(ca.issue("bob")))).isEqualTo(new User("bob", false));
    assertThat(ask(as(ca.issue("bob,CN=root")))).isEqualTo(User.NONE);
    assertThat(ask(guest)).isEqualTo(User.NONE);
  }

  @Test
  void aCertificateFromAnotherAuthorityIsRefusedAndNotTakenForNone() throws Exception {
    listen();
    Credentials stranger = as(Certified.authority("other").issue("bob"));
    assertThatThrownBy(() -> ask(stranger)).hasMessageContaining("refused the client certificate");
    assertThat(tree.last()).isNull();
  }

  @Test
  void anUnknownServerIsAnErrorThatSaysWhatToDo() throws Exception {
    listen();
    assertThatThrownBy(() -> ask(Credentials.of("")))
        .hasMessageContaining("--ca")
        .hasMessageNotContaining("Exception");
    String elsewhere = listener.addresses().get(0).replace("127.0.0.1", "localhost");
    Remote misnamed = Remote.at(elsewhere).withDialer(Dialer.posted(folder)).withCredentials(guest);
    assertThatThrownBy(misnamed::attach).hasMessageContaining("certificate is for another host");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void whatTheServerSaidOutweighsAnAddressOfItsNameWhereNothingListens(boolean deadFirst)
      throws Exception {
    listen();
    String live = listener.addresses().get(0).replace("tls!", "/net/tcp/clone ");
    String dead = "/net/unix/clone " + folder.resolve("absent");
    List<String> answers = deadFirst ? List.of(dead, live) : List.of(live, dead);
    try (Server names = new Server()) {
      Node cs = new QueryFile(Stats.file("cs", 0666), (user, query) -> completedFuture(answers));
      Node net = Node.directory(Stats.directory("net", 0555), cs);
      names.mount("net", () -> net);
      assertThatThrownBy(() -> Dialer.of(names).dial("tls!host!5641", Credentials.of("")))
          .hasMessageContaining("--ca");
    }
  }

  @Test
  void theWrongOneOfTcpAndTlsIsAnErrorThatNamesTheOther() throws Exception {
    listen();
    assertThatThrownBy(Remote.at(listener.addresses().get(0).replace("tls!", "tcp!"))::attach)
        .hasMessageContaining("dial tls!");
    try (Listener plain = Listener.at("127.0.0.1:0").serve(tree)) {
      assertThatThrownBy(Remote.at(plain.addresses().get(0).replace("tcp!", "tls!"))::attach)
          .hasMessageContaining("dial tcp!");
    }
  }

  @Test
  void anExpiredCertificateIsRefusedAtEitherEndEvenIfItIsItsOwnAuthority() throws Exception {
    Certified old = Certified.make("CN=old", "EC", Instant.now().minusSeconds(60), null);
    old.saveCertificate(clients);
    listen();
    assertThatThrownBy(() -> ask(as(old))).hasMessageContaining("expired");
    listener.close();
    old.saveCertificate(crt);
    old.saveKey(key);
    listen();
    assertThatThrownBy(() -> ask(Credentials.of("").withAuthority(crt)))
        .hasMessageEndingWith("the server's certificate has expired");
  }

  @Test
  void aResumedSessionDoesNotOutliveItsCertificate() throws Exception {
    listen();
    ask(as(ca.issue("warm-up")));
    // The first logins must come before the end, however slow the machine is.
    for (int seconds = 2; ; seconds *= 2) {
      Instant end = Instant.now().plusSeconds(seconds);
      Credentials brief = as(Certified.make("CN=bob", "EC", end, ca));
      SSLContext old = context(brief);
      SSLContext current = context(brief);
      try {
        login(old, "TLSv1.2");
        login(current, "TLSv1.3");
      } catch (IOException tooLate) {
        assertThat(Instant.now()).isAfter(end.minusSeconds(1));
        continue;
      }
      Thread.sleep(Math.max(0, end.toEpochMilli() - System.currentTimeMillis()) + 50);
      // These words come over 9P, so each handshake did succeed, by resuming.
      assertThatThrownBy(() -> login(old, "TLSv1.2"))
          .hasMessageContaining("client's certificate has expired");
      assertThatThrownBy(() -> login(current, "TLSv1.3"))
          .hasMessageContaining("client's certificate has expired");
      return;
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"TLSv1.2", "TLSv1.3"})
  void aResumedSessionDoesNotOutliveItsAuthority(String protocol) throws Exception {
    listen();
    SSLContext bob = context(as(ca.issue("bob")));
    login(bob, protocol);
    Certified next = Certified.authority("next");
    next.saveCertificate(clients);
    Credentials carol = as(next.issue("carol"));
    assertThat(eventually(() -> ask(carol)).name()).isEqualTo("carol");
    assertThatThrownBy(() -> login(bob, protocol)).isInstanceOf(IOException.class);
  }

  @Test
  void renewedFilesArePickedUpButOnlyAsAPair() throws Exception {
    listen();
    Certified renewed = ca.issue("renewed");
    renewed.saveCertificate(crt);
    Thread.sleep(1000);
    assertThat(login(context(guest), "TLSv1.3")).isEqualTo(host.certificate());
    renewed.saveKey(key);
    eventually(() -> assertThat(login(context(guest), "TLSv1.3")).isEqualTo(renewed.certificate()));
  }

  @ParameterizedTest
  @CsvSource({
    "EC, traditional",
    "EC, der",
    "EC, one file",
    "EC, windows",
    "RSA, traditional",
    "RSA, pkcs8",
    "Ed25519, pkcs8"
  })
  void theKeysThatOpensslWritesAreAccepted(String algorithm, String form) throws Exception {
    host = Certified.make("CN=host", algorithm, Instant.now().plusSeconds(3600), ca);
    Files.writeString(crt, Certified.pem(host.certificate()) + Certified.pem(ca.certificate()));
    host.saveKey(key);
    switch (form) {
      case "traditional" -> Files.writeString(key, Certified.pem(host.keys().getPrivate()));
      case "der" -> {
        Files.write(key, host.keys().getPrivate().getEncoded());
        Files.write(crt, host.certificate().getEncoded());
      }
      case "one file" ->
          key = Files.writeString(crt, Files.readString(key) + Files.readString(crt));
      case "windows" ->
          Files.writeString(key, Files.readString(key).replace("\n", " \r\n"), UTF_16);
      default -> assertThat(key).content().startsWith("-----BEGIN PRIVATE KEY");
    }
    listen();
    assertThat(login(context(guest), "TLSv1.3")).isEqualTo(host.certificate());
  }

  @ParameterizedTest
  @ValueSource(strings = {"EC", "Ed25519"})
  void aKeyThatIsNotTheCertificatesIsRefused(String algorithm) throws Exception {
    Certified.make("CN=host", algorithm, Instant.now().plusSeconds(60), ca).saveKey(key);
    assertThatThrownBy(this::listen)
        .hasMessage(key + ": not the key of the first certificate in " + crt);
  }

  @Test
  void aBadFileIsNamedWithItsFault() throws Exception {
    String good = Files.readString(key);
    Files.writeString(key, good.replace("PRIVATE", "ENCRYPTED PRIVATE"));
    assertThatThrownBy(this::listen).hasMessageContaining("host.key: the key has a passphrase");
    Files.writeString(key, good.substring(0, good.length() / 2));
    assertThatThrownBy(this::listen).hasMessageContaining("host.key: cut short");
    host.saveCertificate(key);
    assertThatThrownBy(this::listen).hasMessageContaining("host.key: no BEGIN PRIVATE KEY");
    key = Path.of("/dev/zero");
    assertThatThrownBy(this::listen).hasMessageContaining("/dev/zero: too long");
    Files.writeString(crt, good);
    assertThatThrownBy(this::listen).hasMessageContaining("host.crt: no BEGIN CERTIFICATE");
  }

  private void listen() throws IOException {
    listener = Listener.at("tls!127.0.0.1!0").certificate(crt, key).authority(clients).serve(tree);
  }

  private User ask(Credentials credentials) throws IOException {
    return tree.ask(listener.addresses().get(0), credentials);
  }

  private Credentials as(Certified client) throws IOException {
    return guest.withCertificate(
        client.saveCertificate(Files.createTempFile(folder, "client", ".crt")),
        client.saveKey(Files.createTempFile(folder, "client", ".key")));
  }

  private static SSLContext context(Credentials client) throws IOException {
    return Tls.client(client.certificate(), client.key(), client.authority());
  }

  /** Attaches, resuming the context's last session if it can. Returns the server's certificate. */
  private X509Certificate login(SSLContext context, String protocol) throws IOException {
    int port = DialString.parse(listener.addresses().get(0)).port().orElseThrow();
    try (SSLSocket socket =
        (SSLSocket) context.getSocketFactory().createSocket("127.0.0.1", port)) {
      socket.setEnabledProtocols(new String[] {protocol});
      socket.startHandshake();
      try (Client client =
          Client.over(
              Channels.newChannel(socket.getInputStream()),
              Channels.newChannel(socket.getOutputStream()))) {
        client.attach(Credentials.of(""), "");
        return (X509Certificate) socket.getSession().getPeerCertificates()[0];
      }
    }
  }
}
