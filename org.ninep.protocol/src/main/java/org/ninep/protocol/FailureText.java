package org.ninep.protocol;

import java.net.UnknownHostException;
import java.nio.file.FileSystemException;
import java.util.Locale;
import java.util.regex.Pattern;

/** Words for an exception, for people who do not know that this is Java. */
final class FailureText {
  private static final int DEEPEST_CAUSE = 8;

  /** What {@link Throwable#toString} puts before a message that is then quoted in another. */
  private static final Pattern CLASS_PREFIX =
      Pattern.compile("\\b(?:[a-z]\\w{0,40}\\.){2,12}[A-Z][\\w$]{0,80}(?:Exception|Error): ");

  private FailureText() {}

  static String of(Throwable failure) {
    Throwable root = failure;
    for (int i = 0; i < DEEPEST_CAUSE; i++) {
      Throwable cause = root.getCause();
      String own = root.getMessage();
      if (cause != null && (own == null || own.equals(cause.toString()))) {
        root = cause;
      }
    }
    String text = root.getMessage();
    if (isBug(root)) {
      return "internal error: " + kind(root);
    } else if (text == null || text.isBlank()) {
      return kind(root);
    } else if (root instanceof UnknownHostException && !text.contains(" ")) {
      return "unknown host " + text;
    } else if (root instanceof FileSystemException file && file.getReason() == null) {
      return text + ": " + kind(root);
    }
    return CLASS_PREFIX.matcher(text).replaceAll("");
  }

  /** The messages of these are about classes and methods. */
  private static boolean isBug(Throwable failure) {
    return failure instanceof NullPointerException
        || failure instanceof ClassCastException
        || failure instanceof ReflectiveOperationException
        || failure instanceof LinkageError
        || failure instanceof VirtualMachineError;
  }

  /** Returns {@code closed channel} for a ClosedChannelException. */
  private static String kind(Throwable failure) {
    String name = failure.getClass().getSimpleName().replaceFirst("(Exception|Error)$", "");
    return switch (name) {
      case "", "Runtime", "Throwable" -> "failed";
      case "IO" -> "i/o error";
      case "EOF" -> "unexpected end of input";
      case "NoClassDefFound", "ClassNotFound" -> "a class is missing";
      default -> name.replaceAll("(?<=[a-z])(?=[A-Z])", " ").toLowerCase(Locale.ROOT);
    };
  }
}
