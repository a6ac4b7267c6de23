package org.ninep.launch;

import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;

/** Tells the user how to make plan9port's and Go's clients find the sockets. */
final class NamespaceHint {
  private NamespaceHint() {}

  /**
   * Returns a shell command, unless those clients look in {@code folder} already. Without {@code
   * $NAMESPACE}, plan9port's need {@code $DISPLAY}, and Go's take the user's name from {@code
   * $USER}.
   *
   * @param standard the folder that the environment gives
   */
  static Optional<String> of(
      Path folder, Path standard, Map<String, String> environment, String user) {
    boolean named = !environment.getOrDefault("NAMESPACE", "").isEmpty();
    boolean derived =
        !environment.getOrDefault("DISPLAY", "").isEmpty() && user.equals(environment.get("USER"));
    if (folder.equals(standard) && (named || derived)) {
      return Optional.empty();
    }
    String path = folder.toString();
    boolean plain =
        path.chars().allMatch(c -> Character.isLetterOrDigit(c) || "/._-:@".indexOf(c) >= 0);
    return Optional.of(
        "export NAMESPACE=" + (plain ? path : "'" + path.replace("'", "'\\''") + "'"));
  }
}
