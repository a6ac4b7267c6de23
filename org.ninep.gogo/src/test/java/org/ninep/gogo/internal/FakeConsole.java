package org.ninep.gogo.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Queue;
import org.ninep.gogo.internal.io.Console;

/** Streams in memory. */
public final class FakeConsole implements Console {
  final ByteArrayOutputStream out = new ByteArrayOutputStream();
  public final ByteArrayOutputStream err = new ByteArrayOutputStream();
  final Queue<String> secrets = new ArrayDeque<>();
  InputStream in = InputStream.nullInputStream();
  Path directory = Path.of("/src");
  public boolean terminal;

  void type(String text) {
    in = new ByteArrayInputStream(text.getBytes(UTF_8));
  }

  @Override
  public InputStream in() {
    return in;
  }

  @Override
  public PrintStream out() {
    return new PrintStream(out, true, UTF_8);
  }

  @Override
  public PrintStream err() {
    return new PrintStream(err, true, UTF_8);
  }

  @Override
  public boolean readsTerminal() {
    return terminal;
  }

  @Override
  public boolean writesTerminal() {
    return terminal;
  }

  @Override
  public boolean errorsToTerminal() {
    return terminal;
  }

  @Override
  public boolean writesPipe() {
    return !terminal;
  }

  @Override
  public Path directory() {
    return directory;
  }

  @Override
  public String askSecret(String prompt) {
    return secrets.remove();
  }
}
