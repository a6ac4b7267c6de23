package org.ninep.launch.framework;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.ninep.launch.framework.Eventually.eventually;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.Stat;
import org.ninep.protocol.client.Client;
import org.ninep.protocol.client.Credentials;
import org.ninep.protocol.client.Dialer;
import org.ninep.protocol.client.Fid;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceReference;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.cm.ConfigurationAdmin;
import org.osgi.test.common.annotation.InjectBundleContext;
import org.osgi.test.common.annotation.InjectService;
import org.osgi.test.junit5.context.BundleContextExtension;
import org.osgi.test.junit5.service.ServiceExtension;

/** A test inside the framework, with a 9P client on a real socket from its start to its end. */
@ExtendWith({BundleContextExtension.class, ServiceExtension.class})
@Timeout(60)
abstract class Connected {
  static final Credentials OWNER = Credentials.of(System.getProperty("user.name"));

  /** Whatever a test registers or installs through this is removed after it. */
  @InjectBundleContext BundleContext context;

  @InjectService(timeout = 20_000)
  ConfigurationAdmin configuration;

  Client client;
  Fid root;

  @BeforeEach
  void configureAndConnect() throws Exception {
    Path rules =
        Files.writeString(
            context.getDataFile("rules").toPath(), "data is hello\nplumb to greeting\n");
    configure("org.ninep.plumber", Map.of("plumbing", rules.toString()));
    configure("org.ninep.cs", Map.of("dns", false));
    configure("org.ninep.listener", Map.of("listen", "tcp!127.0.0.1!0"));
    connect();
    eventually(() -> assertThat(names("plumb")).contains("greeting"));
    eventually(() -> assertThat(names("")).contains("registry", "net"));
  }

  @AfterEach
  void hangUp() {
    client.close();
  }

  void connect() throws Exception {
    eventually(() -> client = service(Dialer.class).dial(address("unix!"), OWNER));
    root = client.attach(OWNER, "");
  }

  String address(String network) throws Exception {
    ServiceReference<?>[] listening =
        context.getServiceReferences((String) null, "(ninep.addresses=tcp!*)");
    assertThat(listening).isNotNull();
    return ((List<?>) listening[0].getProperty("ninep.addresses"))
        .stream().map(String::valueOf).filter(a -> a.startsWith(network)).findFirst().orElseThrow();
  }

  <T> T service(Class<T> type) {
    return context.getService(requireNonNull(context.getServiceReference(type)));
  }

  <T> ServiceRegistration<T> register(Class<T> type, T service, Map<String, Object> properties) {
    return context.registerService(type, service, FrameworkUtil.asDictionary(properties));
  }

  void configure(String pid, Map<String, Object> properties) throws IOException {
    configuration
        .getConfiguration(pid, "?")
        .updateIfDifferent(FrameworkUtil.asDictionary(properties));
  }

  List<String> names(String path) throws IOException {
    try (Fid directory = root.open(path, OpenMode.OREAD)) {
      return directory.list().stream().map(Stat::name).toList();
    }
  }

  String read(String path) throws IOException {
    try (Fid file = root.open(path, OpenMode.OREAD)) {
      return new String(file.readAll(), UTF_8);
    }
  }

  String ask(String path, String query) throws IOException {
    try (Fid file = root.open(path, OpenMode.ORDWR)) {
      file.write(0, query.getBytes(UTF_8));
      return new String(file.readAll(), UTF_8);
    }
  }

  void plumb(String dst, String text) throws IOException {
    try (Fid send = root.open("plumb/send", OpenMode.OWRITE)) {
      send.write(0, org.ninep.plumber.Message.of(text).withDst(dst).pack());
    }
  }
}
