package org.ninep.cs.internal;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.ninep.cs.internal.ndb.DatabaseFiles;

class DatabaseFilesTest {
  @TempDir Path folder;

  @Test
  void theFirstFileComesFirstUnlessItIsListed() throws IOException {
    Files.writeString(folder.resolve("more"), "tcp=x port=2\n");
    try (Fixture f = new Fixture(folder, "database= file=more\ntcp=x port=1\n")) {
      assertThat(f.tcp("tcp!*!x")).containsExactly("1");
      f.save("ndb", "database= file=more file=./ndb file=more\ntcp=x port=1\n");
      f.ask("refresh\n");
      assertThat(f.tcp("tcp!*!x")).containsExactly("2");
      assertThat(f.status("file")).containsExactly("more", "ndb");
    }
  }

  @Test
  void whatIsWrongIsAWarningWithItsPlace() throws IOException {
    String ndb =
        """
        database=
          file=absent
        sys=a note='open
        sys=b ip=192.0.2.300 ip=192.0.2.2
        ipnet=c ip=10.0.0.0 ipmask=255.0.255.0
        ipnet=d ip=10.0.0.1 ipmask=/24
        ipnet=e ip=2001:db8::
        """;
    try (Fixture f = new Fixture(folder, ndb)) {
      assertThat(f.status("warning"))
          .containsExactly(
              "ndb:3: unclosed quote in \"'open\"",
              "ndb:2: absent: no such file",
              "ndb:4: bad IP address \"192.0.2.300\"",
              "ndb:5: bad ipmask \"255.0.255.0\"",
              "ndb:6: ip=10.0.0.1 has bits outside its mask; its network is 10.0.0.0",
              "ndb:7: the IPv6 network 2001:db8:: needs an ipmask");
      assertThat(f.tcp("tcp!b!1")).containsExactly("192.0.2.2!1");
    }
  }

  @Test
  void aFileThatTurnsUnreadableKeepsItsEntries() throws IOException {
    try (Fixture f = new Fixture(folder, "sys=a ip=192.0.2.1\n")) {
      Files.delete(folder.resolve("ndb"));
      Files.createDirectory(folder.resolve("ndb"));
      f.ask("refresh");
      assertThat(f.tcp("tcp!a!1")).containsExactly("192.0.2.1!1");
      assertThat(f.status("warning").get(0)).startsWith("ndb: ").endsWith("entries stay");
    }
  }

  @Test
  void withoutItsFirstFileItHasTheBuiltInPorts() throws IOException {
    try (Fixture f = new Fixture(folder, "")) {
      Files.delete(folder.resolve("ndb"));
      f.ask("refresh");
      assertThat(f.tcp("tcp!*!9fs")).containsExactly("564");
      assertThat(f.status("warning")).containsExactly("ndb: no such file");
    }
  }

  @Test
  void everyListedFileIsWatchedEvenIfItIsMissing() throws IOException {
    Path first = Files.writeString(folder.resolve("ndb"), "database= file=later\n");
    assertThat(new DatabaseFiles(first, 1 << 20, null, true).stamps())
        .containsOnlyKeys(first, folder.resolve("later"));
  }

  @Test
  void aLineThatIsNotTextIsAWarningAndTheRestIsRead() throws IOException {
    try (Fixture f = new Fixture(folder, "sys=a ip=192.0.2.1\nsys=\0\n ip=192.0.2.2\n")) {
      assertThat(f.tcp("tcp!a!1")).containsExactly("192.0.2.1!1");
      assertThat(f.status("warning")).singleElement().asString().startsWith("ndb:2: NUL");
    }
  }

  @Test
  void aLargeDatabaseStillAnswersAtOnce() throws IOException {
    StringBuilder ndb = new StringBuilder();
    for (int i = 0; i < 20_000; i++) {
      ndb.append("sys=h" + i + " ip=10.0." + i / 256 + "." + i % 256 + " kind=host\n");
    }
    try (Fixture f = new Fixture(folder, ndb.toString())) {
      assertThat(f.cs.query("tcp!h19999!1"))
          .isCompletedWithValue(List.of("/net/tcp/clone 10.0.78.31!1"));
      assertThat(f.cs.query("!kind=host sys=h1"))
          .isCompletedWithValue(List.of("sys=h1 ip=10.0.0.1 kind=host"));
      assertThat(f.ask("!kind=host")).hasSize(20_000);
    }
  }

  @Test
  void aDatabaseFromPlan9FindsItsFilesBesideIt() throws IOException {
    Files.writeString(folder.resolve("ninep-test"), "tcp=odd port=4321\n");
    try (Fixture f = new Fixture(folder, "database=\n file=/lib/ndb/ninep-test\n")) {
      assertThat(f.tcp("tcp!*!odd")).containsExactly("4321");
    }
  }

  @Test
  void theBuiltInPortsAreTheLastResort() throws IOException {
    try (Fixture f = new Fixture(folder, "tcp=9fs port=1564\n")) {
      assertThat(f.tcp("tcp!*!9fs")).containsExactly("1564");
      assertThat(f.ask("!tcp=9fs")).containsExactly("tcp=9fs port=1564");
      assertThat(f.tcp("tcp!*!styx")).containsExactly("6666");
      assertThat(f.ask("!tcp=styx")).containsExactly("tcp=styx port=6666");
    }
  }

  @Test
  void aFileThatIsEndlessOrWouldFillTheHeapIsRefusedAndTheOldOneServes() throws IOException {
    try (Fixture f = new Fixture(folder, "sys=a ip=192.0.2.1\n")) {
      // The watch may read at any moment, and must never find the file short or missing.
      Path next = folder.resolve("next");
      Files.move(
          Files.writeString(next, "a\n".repeat(200_000)), folder.resolve("ndb"), ATOMIC_MOVE);
      f.ask("refresh");
      assertThat(f.status("warning"))
          .singleElement()
          .asString()
          .contains("of heap (max.database.bytes)");
      Files.createSymbolicLink(next, Path.of("/dev/zero"));
      Files.move(next, folder.resolve("ndb"), ATOMIC_MOVE);
      f.ask("refresh");
      assertThat(f.status("warning")).singleElement().asString().contains("too long");
      assertThat(f.tcp("tcp!a!1")).containsExactly("192.0.2.1!1");
    }
  }

  @Test
  void aPipeHoldsUpNoQueryAndOnceReadIsNotWaitedForByARefresh() throws Exception {
    try (Fixture f = new Fixture(folder, "sys=old ip=192.0.2.1\n".repeat(3000))) {
      Path pipe = folder.resolve("pipe");
      assertThat(new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor()).isZero();
      CsSettings settings = f.cs.settings();
      CompletableFuture<Void> read =
          f.cs.configure(
              new CsSettings(
                  pipe, settings.databaseBytes(), "/net", "", false, false, settings.limits()));
      assertThat(f.ask("!sys=old")).hasSize(3000);
      f.save("pipe", "sys=new ip=192.0.2.2\n");
      read.join();
      f.ask("refresh");
      assertThat(f.tcp("tcp!new!1")).containsExactly("192.0.2.2!1");
    }
  }

  @Test
  void otherSettingsEndTheWaitForAPipe() throws Exception {
    try (Fixture f = new Fixture(folder, "sys=a ip=192.0.2.1\n")) {
      Path pipe = folder.resolve("pipe");
      assertThat(new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor()).isZero();
      CsSettings settings = f.cs.settings();
      f.cs.configure(
          new CsSettings(
              pipe, settings.databaseBytes(), "/net", "", false, false, settings.limits()));
      try (OutputStream silent = Files.newOutputStream(pipe)) {
        f.save("ndb", "sys=a ip=192.0.2.2\n");
        f.cs.configure(settings).join();
      }
      assertThat(f.tcp("tcp!a!1")).containsExactly("192.0.2.2!1");
    }
  }

  @Test
  void takingAPipeOffTheListEndsTheWaitForIt() throws Exception {
    try (Fixture f = new Fixture(folder, "")) {
      Path pipe = folder.resolve("pipe");
      assertThat(new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor()).isZero();
      f.save("ndb", "database= file=pipe\n");
      CompletableFuture<List<String>> refresh = f.cs.query("refresh");
      try (OutputStream silent = Files.newOutputStream(pipe)) {
        f.save("ndb", "sys=a ip=192.0.2.2 note=longer\n");
        refresh.get();
      }
      assertThat(f.tcp("tcp!a!1")).containsExactly("192.0.2.2!1");
    }
  }
}
