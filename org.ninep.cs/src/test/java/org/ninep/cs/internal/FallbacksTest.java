package org.ninep.cs.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.ninep.cs.AddressSource;
import org.ninep.cs.internal.host.GuardedSource;

class FallbacksTest {
  private Fixture f;

  @BeforeEach
  void start(@TempDir Path folder) throws IOException {
    f = new Fixture(folder, "sys=files ip=192.0.2.10\ninfernosite= mail=files\n");
  }

  @AfterEach
  void stop() {
    f.close();
  }

  private static List<InetAddress> at(int last) throws IOException {
    return List.of(InetAddress.getByAddress(new byte[] {(byte) 192, 0, 2, (byte) last}));
  }

  @Test
  void theHostIsAskedWhatTheDatabaseLacks() {
    assertThat(f.tcp("tcp!www.example.com!ssh")).containsExactly("192.0.2.200!22");
  }

  @Test
  void withoutDnsOnlyTheServicesFileIsAsked() {
    f.cs.configure(f.settings("here", false, Fixture.LIMITS));
    assertThat(f.refusal("tcp!www.example.com!ssh")).startsWith("unknown host");
    assertThat(f.asked).isEmpty();
  }

  @Test
  void lookupsThatHangAreLimitedAndHoldUpNothingElse() throws Exception {
    f.cs.fallbacks().useRegistry(name -> List.of("tcp!files!1"));
    List<CompletableFuture<List<String>>> hung =
        List.of(f.cs.query("tcp!slow1!1"), f.cs.query("tcp!slow2!1"));
    f.hanging.acquire(2);

    assertThat(f.refusal("tcp!slow3!1")).contains("limit of 2 lookups");
    assertThat(f.tcp("net!$any")).containsExactly("192.0.2.10!1");
    assertThat(f.ask("refresh")).isEmpty();

    f.passDeadlines();
    assertThat(hung).allMatch(query -> Fixture.refusal(query).contains("limit of 10000 ms"));
  }

  @Test
  void stoppingFailsTheQueriesThatWait() throws Exception {
    CompletableFuture<List<String>> hung = f.cs.query("tcp!slow!1");
    f.hanging.acquire();
    f.cs.close();
    assertThat(Fixture.refusal(hung)).isEqualTo("cs has stopped");
  }

  @Test
  void registeredServersComeAfterTheDatabase() {
    List<String> names =
        List.of("printer", "tcp!gone!1", "tcp!files!564", "udp!192.0.2.5!53", "unix!/run/s");
    f.cs.fallbacks().useRegistry(name -> names);

    assertThat(f.tcp("tcp!$mail!25")).containsExactly("192.0.2.10!25");
    assertThat(f.tcp("net!$fs"))
        .containsExactly("192.0.2.10!564", "/net/udp/clone 192.0.2.5!53", "/net/unix/clone /run/s");
    assertThat(f.tcp("tcp!$fs!80")).containsExactly("192.0.2.10!80");

    f.cs.fallbacks().useRegistry(null);
    assertThat(f.refusal("net!$fs")).isEqualTo("can't translate \"$fs\"");
  }

  @Test
  void aServerThatNamesItselfIsNoLoop() {
    f.cs.fallbacks().useRegistry(name -> List.of("tcp!$fs!1"));
    assertThat(f.refusal("net!$fs")).endsWith("unknown host \"$fs\"");
  }

  @Test
  void tooManyServersAreRefused() {
    f.cs.fallbacks().useRegistry(name -> Collections.nCopies(101, "tcp!files!1"));
    assertThat(f.refusal("net!$fs")).contains("limit of 100 addresses");
  }

  @Test
  void sourcesComeInOrderBetweenTheDatabaseAndTheHost() {
    try (GuardedSource lab = new GuardedSource("lab", host -> at(1), List.of("Lab"));
        GuardedSource most =
            new GuardedSource("most", h -> h.startsWith("www") ? List.of() : at(2), List.of())) {
      f.cs.fallbacks().useSources(List.of(lab, most));
      assertThat(f.tcp("tcp!files!1")).containsExactly("192.0.2.10!1");
      assertThat(f.tcp("tcp!a.LAB!1")).containsExactly("192.0.2.1!1");
      assertThat(f.tcp("tcp!slab!1")).containsExactly("192.0.2.2!1");
      assertThat(f.tcp("tcp!www.example.com!1")).containsExactly("192.0.2.200!1");
    }
  }

  @Test
  void aSourceThatThrowsIsPassedOver() {
    AddressSource broken =
        host -> {
          throw new NoClassDefFoundError("gone");
        };
    try (GuardedSource source = new GuardedSource("broken", broken, List.of())) {
      f.cs.fallbacks().useSources(List.of(source));
      assertThat(f.tcp("tcp!www.example.com!1")).containsExactly("192.0.2.200!1");
      assertThat(f.status("source")).containsExactly("broken failing");
    }
  }

  @Test
  void aSourceThatIsLateIsNotWaitedForAgain() {
    AddressSource stuck =
        host -> {
          f.release.join();
          return at(1);
        };
    try (GuardedSource source = new GuardedSource("stuck", stuck, List.of())) {
      assertThat(source.addresses("first", Duration.ZERO)).isEmpty();
      f.cs.fallbacks().useSources(List.of(source));
      assertThat(f.tcp("tcp!www.example.com!1")).containsExactly("192.0.2.200!1");
      assertThat(f.status("source")).containsExactly("stuck late");
    }
  }
}
