package org.ninep.protocol.support;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** What the environment says about who runs this process, and where its sockets belong. */
public final class Host {
  /** The framework property that names the folder where bundles keep what should last. */
  public static final String STATE_PROPERTY = "ninep.state";

  /**
   * The property of a {@code Consumer<String>} that the launcher registers while it is starting. A
   * line that it is given ends the start.
   */
  public static final String START_FAILURES = "ninep.start.failures";

  private static final String USER =
      user(System.getProperty("user.name", "?"), Path.of("/proc/self"));

  private Host() {}

  /** Returns the login name that the process runs as, or its number if it has none. */
  public static String user() {
    return USER;
  }

  /** Java says {@code ?} for a user with no name, but gives the number as the owner of a file. */
  static String user(String name, Path ownFile) {
    try {
      return name.equals("?") ? Files.getOwner(ownFile).getName() : name;
    } catch (IOException e) {
      return "none";
    }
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
