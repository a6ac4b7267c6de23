package org.ninep.gogo.internal.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.FileInputStream;
import java.io.FileNotFoundException;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** The streams of this process. */
public final class ProcessConsole implements Console {
  private static final int TYPE_BITS = 0170000;
  private static final int CHARACTER_DEVICE = 0020000;
  private static final int FIFO = 0010000;
  private static final File TERMINAL = new File("/dev/tty");

  /**
   * Tells for one descriptor what {@link System#console} tells only for input and output at once.
   */
  @SuppressWarnings("SystemConsoleNull") // It is only the last resort.
  public static boolean isTerminal(int descriptor) {
    try {
      return type(descriptor) == CHARACTER_DEVICE
          && !Files.isSameFile(file(descriptor), Path.of("/dev/null"));
    } catch (IOException e) {
      return System.console() != null;
    }
  }

  private static int type(int descriptor) throws IOException {
    try {
      return (Integer) Files.getAttribute(file(descriptor), "unix:mode") & TYPE_BITS;
    } catch (UnsupportedOperationException e) {
      throw new IOException(e);
    }
  }

  private static Path file(int descriptor) {
    return Path.of("/dev/fd", Integer.toString(descriptor));
  }

  @Override
  public InputStream in() {
    return System.in;
  }

  @Override
  public PrintStream out() {
    return System.out;
  }

  @Override
  public PrintStream err() {
    return System.err;
  }

  @Override
  public boolean readsTerminal() {
    return isTerminal(0);
  }

  @Override
  public boolean writesTerminal() {
    return isTerminal(1);
  }

  @Override
  public boolean errorsToTerminal() {
    return isTerminal(2);
  }

  @Override
  public boolean writesPipe() {
    try {
      return type(1) == FIFO;
    } catch (IOException e) {
      return false;
    }
  }

  @Override
  public Path directory() {
    return Path.of("").toAbsolutePath();
  }

  /**
   * {@link java.io.Console} is absent as soon as either stream is redirected, so this uses stty.
   */
  @Override
  public String askSecret(String prompt) throws IOException {
    try (InputStream keys = new FileInputStream(TERMINAL);
        OutputStream screen = new FileOutputStream(TERMINAL)) {
      Thread restore = new Thread(() -> stty("echo"));
      Runtime.getRuntime().addShutdownHook(restore);
      try {
        if (!stty("-echo")) {
          throw new IOException("stty cannot turn off the terminal's echo");
        }
        screen.write(prompt.getBytes(UTF_8));
        String line = InputLimits.readLine(keys);
        screen.write('\n');
        return line == null ? "" : line;
      } finally {
        stty("echo");
        Runtime.getRuntime().removeShutdownHook(restore);
      }
    } catch (FileNotFoundException e) {
      throw new IOException("no terminal to ask for a password at; give it in a file", e);
    }
  }

  private static boolean stty(String mode) {
    try {
      return new ProcessBuilder("stty", mode).redirectInput(TERMINAL).start().waitFor() == 0;
    } catch (IOException e) {
      return false;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }
}
