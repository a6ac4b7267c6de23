package org.ninep.launch;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** The prompt: its bundles, and their settings. */
final class Shell {
  /** In the order that they start. The prompt comes last, so that every command exists by then. */
  static final List<String> BUNDLES =
      List.of(
          "jackson-core",
          "jline",
          "org.apache.felix.gogo.runtime",
          "org.apache.felix.gogo.command",
          "org.ninep.gogo",
          "org.apache.felix.gogo.jline");

  private Shell() {}

  /** Returns the framework properties that the shell needs. */
  static Map<String, String> properties(Path state) {
    // Piped input is no cause for a warning. JLine looks for this only among Java's properties.
    System.getProperties().putIfAbsent("org.jline.terminal.dumb", "true");
    // JLine loads sun.misc.Signal without importing it. If it cannot, Ctrl-C stops the server.
    return Map.of("gosh.home", state.toString(), "org.osgi.framework.bootdelegation", "sun.misc");
  }
}
