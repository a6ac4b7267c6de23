package org.ninep.plumber.internal.host;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.ninep.protocol.support.Printable;

/** Starts real processes. They outlive the plumber. */
public final class HostStarter implements Starter {
  private static final File STANDARD_ERROR = new File("/dev/stderr");

  @Override
  public CompletableFuture<Integer> start(
      List<String> arguments, Map<String, String> environment, boolean quiet) throws IOException {
    Charset charset = argumentCharset();
    for (String argument : arguments) {
      if (!Arrays.equals(argument.getBytes(charset), argument.getBytes(UTF_8))) {
        throw new IOException(
            "the plumber's locale would garble " + Printable.excerpt(argument) + "; use UTF-8");
      }
    }
    ProcessBuilder builder =
        new ProcessBuilder(arguments)
            .redirectInput(new File("/dev/null"))
            .redirectOutput(quiet ? ProcessBuilder.Redirect.DISCARD : output())
            .redirectError(
                quiet ? ProcessBuilder.Redirect.DISCARD : ProcessBuilder.Redirect.INHERIT);
    restoreLocale(builder.environment());
    builder.environment().putAll(environment);
    return builder.start().onExit().thenApply(Process::exitValue);
  }

  /**
   * Standard output may be carrying 9P, so a command's goes to standard error. That cannot be
   * opened by name when it is a socket.
   */
  private static ProcessBuilder.Redirect output() {
    try {
      new FileOutputStream(STANDARD_ERROR, true).close();
      return ProcessBuilder.Redirect.appendTo(STANDARD_ERROR);
    } catch (IOException e) {
      return ProcessBuilder.Redirect.DISCARD;
    }
  }

  /** ninep's launcher may have set LC_ALL for the server's sake, and says here what it was. */
  private static void restoreLocale(Map<String, String> environment) {
    String original = System.getProperty("ninep.locale", "");
    if (original.equals("LC_ALL=")) {
      environment.remove("LC_ALL");
    } else if (original.startsWith("LC_ALL=")) {
      environment.put("LC_ALL", original.substring("LC_ALL=".length()));
    }
  }

  private static Charset argumentCharset() {
    return Runtime.version().feature() <= 17
        ? Charset.defaultCharset()
        : Charset.forName(System.getProperty("sun.jnu.encoding", "UTF-8"));
  }
}
