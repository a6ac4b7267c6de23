package org.ninep.protocol.support;

import java.nio.file.Path;
import java.util.Map;

/** What the environment says about who runs this process, and where its sockets belong. */
public final class Host {
  /** The framework property that names the folder where bundles keep what should last. */
  public static final String STATE_PROPERTY = "ninep.state";

  private Host() {}

  /** Returns the login name that the process runs as. */
  public static String user() {
    return System.getProperty("user.name", "none");
  }

  /**
   * Returns the folder of posted sockets: {@code configured} unless it is empty, or the default.
   */
  public static Path namespace(String configured) {
    return configured.isEmpty()
        ? namespace(System.getenv(), user(), System.getProperty("os.name", ""))
        : Path.of(configured).toAbsolutePath().normalize();
  }

  /** Follows plan9port's getns(3), so that its programs look in the same place. */
  static Path namespace(Map<String, String> environment, String user, String system) {
    String named = environment.getOrDefault("NAMESPACE", "");
    if (!named.isEmpty()) {
      return Path.of(named).toAbsolutePath().normalize();
    }
    String display = environment.getOrDefault("DISPLAY", system.startsWith("Mac") ? ":0" : "");
    if (!display.isEmpty()) {
      return Path.of(
          "/tmp/ns." + user + "." + display.replaceFirst("(:\\d*)\\.0$", "$1").replace('/', '_'));
    }
    String runtime = environment.getOrDefault("XDG_RUNTIME_DIR", "");
    return runtime.isEmpty() ? Path.of("/tmp/ns." + user + ".ninep") : Path.of(runtime, "ninep");
  }
}
