package org.ninep.protocol.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FileLimitTest {
  private final FileLimit limit = new FileLimit("max.test", 5);
  @TempDir Path folder;

  @Test
  void aFileAtTheLimitIsReadAndALongerOneNamesTheLimit() throws Exception {
    Path file = folder.resolve("file");
    assertThat(limit.read(Files.writeString(file, "12345"))).asString().isEqualTo("12345");
    assertThatThrownBy(() -> limit.read(Files.writeString(file, "123456")))
        .hasMessage(file + ": too long: over the limit of 5 bytes (max.test)");
    assertThatThrownBy(() -> limit.read("input", new ByteArrayInputStream(new byte[6])))
        .hasMessageStartingWith("input: too long");
  }

  @Test
  void anEndlessFileIsRefusedAndAnEmptyDeviceIsEmpty() throws Exception {
    assertThatThrownBy(() -> limit.read(Path.of("/dev/zero"))).hasMessageContaining("max.test");
    assertThat(limit.read(Path.of("/dev/null"))).isEmpty();
  }

  @Test
  void whatCannotBeReadIsNamedWithItsCause() {
    assertThatThrownBy(() -> limit.read(folder.resolve("absent")))
        .hasMessageEndingWith("absent: no such file");
    assertThatThrownBy(() -> limit.read(folder)).hasMessage(folder + ": Is a directory");
  }

  @Test
  void aPipeIsReadToItsEndButRefusedIfEmpty() throws Exception {
    Path pipe = pipe();
    FutureTask<byte[]> reading = new FutureTask<>(() -> limit.read(pipe));
    startWaiting(reading);
    Files.writeString(pipe, "late");
    assertThat(reading.get()).asString().isEqualTo("late");

    FutureTask<byte[]> again = new FutureTask<>(() -> limit.read(pipe));
    startWaiting(again);
    Files.writeString(pipe, "");
    assertThatThrownBy(again::get).hasMessageContaining("nothing in it");
  }

  @Test
  void aFileThatReplacesASilentPipeIsReadInstead() throws Exception {
    Path pipe = pipe();
    FutureTask<byte[]> reading = new FutureTask<>(() -> limit.read(pipe));
    startWaiting(reading);
    try (var silentWriter = Files.newOutputStream(pipe)) {
      silentWriter.write('x');
      Files.move(
          Files.writeString(folder.resolve("draft"), "real"), pipe, StandardCopyOption.ATOMIC_MOVE);
      assertThat(reading.get()).asString().isEqualTo("real");
    }
  }

  @Test
  void anInterruptEndsTheWaitForAPipe() throws Exception {
    Path pipe = pipe();
    FutureTask<byte[]> reading = new FutureTask<>(() -> limit.read(pipe));
    startWaiting(reading).interrupt();
    assertThatThrownBy(reading::get).hasMessageContaining("interrupted");
  }

  @Test
  void linesComeOneAtATimeAsTheyWouldAllAtOnce() throws Exception {
    byte[] content = "\ufeffzwölf 𝄞\r\n\r\n".repeat(9000).getBytes(StandardCharsets.UTF_16LE);
    List<String> lines = new ArrayList<>();
    SavedText.forEachLine("file", content, lines::add, lines::add);
    assertThat(lines).hasSize(18_000).isEqualTo(SavedText.lines("file", content));
  }

  private Path pipe() throws Exception {
    Path pipe = folder.resolve("pipe");
    assertThat(new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor()).isZero();
    return pipe;
  }

  private static Thread startWaiting(Runnable reading) throws InterruptedException {
    Thread thread = new Thread(reading);
    thread.start();
    while (thread.getState() != Thread.State.TIMED_WAITING) {
      Thread.sleep(1);
    }
    return thread;
  }
}
