package org.ninep.launch;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleException;

/**
 * The folder of bundles that comes with ninep, and which of them each part of the product needs.
 */
final class Bundles {
  static final List<String> LIBRARIES =
      List.of(
          "slf4j-api",
          "slf4j-simple",
          "org.osgi.util.function",
          "org.osgi.util.promise",
          "org.osgi.service.component",
          "netty-common",
          "netty-buffer",
          "netty-resolver",
          "netty-transport",
          "netty-transport-native-unix-common",
          "netty-codec-base",
          "netty-handler",
          "org.ninep.protocol");
  static final List<String> PLATFORM =
      List.of("org.apache.felix.log", "org.apache.felix.configadmin", "org.apache.felix.scr");
  static final List<String> SERVICES = List.of(Pids.REGISTRY, Pids.CS, Pids.PLUMBER);
  static final List<String> HTTP_LIBRARIES =
      List.of("netty-codec-compression", "netty-codec-http", "jackson-core");

  /** What only other people's bundles need. */
  static final List<String> DEPLOYMENT =
      List.of("org.apache.felix.metatype", "org.apache.felix.fileinstall");

  private final Bundle framework;
  private final Path folder;

  Bundles(Bundle framework, Path folder) {
    this.framework = framework;
    this.folder = folder;
  }

  /** Installs a bundle unless it is there already. The framework reads the jar where it lies. */
  Bundle install(String name) throws BundleException {
    return framework.getBundleContext().installBundle(location(name));
  }

  List<Bundle> install(List<String> names) throws BundleException {
    List<Bundle> bundles = new ArrayList<>();
    for (String name : names) {
      bundles.add(install(name));
    }
    return bundles;
  }

  /** Returns Netty's native transport for this host, if it has one. It is never started. */
  static List<String> nativeTransport() {
    String processor =
        switch (System.getProperty("os.name") + " " + System.getProperty("os.arch")) {
          case "Linux amd64" -> "x86_64";
          case "Linux aarch64" -> "aarch_64";
          default -> "";
        };
    return processor.isEmpty()
        ? List.of()
        : List.of(
            "netty-transport-classes-epoll",
            "native/netty-transport-native-epoll-linux-" + processor);
  }

  boolean isInstalled(String name) {
    return framework.getBundleContext().getBundle(location(name)) != null;
  }

  /** Starts bundles in order. */
  static void start(List<Bundle> bundles) throws BundleException {
    for (Bundle bundle : bundles) {
      bundle.start();
    }
  }

  private String location(String name) {
    return "reference:file:" + folder.resolve(name + ".jar").toUri().getRawPath();
  }
}
