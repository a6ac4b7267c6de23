package org.ninep.plumber.internal.ports;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.ninep.plumber.internal.Fixture;
import org.ninep.plumber.internal.Inbox;
import org.ninep.plumber.internal.limits.Allowance;
import org.ninep.plumber.internal.limits.ChargedBuffer;
import org.ninep.plumber.internal.limits.PlumberLimits;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.MemoryBudget;

class PortTest {
  private final PlumberLimits limits = Fixture.limits();
  private final MemoryBudget budget =
      new MemoryBudget("bytes of queued and half-written plumb messages", limits.queued());
  private final Port port = new Port("p", 0, budget);

  @Test
  void readersShareAMessageAndItIsChargedForOnce() throws IOException {
    List<Reader> readers = Stream.generate(port::open).limit(100).toList();
    port.deliver(parcel("x", 90_000), limits);
    assertThat(budget.used()).isBetween(90_000L, 100_000L);
    readers.forEach(reader -> assertThat(Inbox.drain(reader)).hasSize(1));
    assertThat(budget.used()).isZero();
  }

  @Test
  void aReaderPastItsBacklogIsToldAtTheGapAndHoldsUpNobody() throws IOException {
    Reader slow = port.open();
    Reader quick = port.open();
    for (String name : List.of("a", "b", "c", "d")) {
      port.deliver(parcel(name, 90_000), limits);
      assertThat(drain(quick)).containsExactly(name);
    }
    port.deliver(parcel("small", 5), limits);
    assertThat(drain(slow)).containsExactly("a", "b", "lost 2", "small");
  }

  @Test
  void readersMayLeaveInAnyOrderAndMoreThanOnce() throws IOException {
    List<Reader> readers = Stream.generate(port::open).limit(5).toList();
    for (int leaving : new int[] {2, 4, 0, 2, 4}) {
      readers.get(leaving).close();
    }
    port.deliver(parcel("a", 1), limits);
    assertThat(readers).map(reader -> drain(reader).size()).containsExactly(0, 1, 0, 1, 0);
  }

  @Test
  void aMessageThatNoReaderHasRoomForIsTheSendersError() throws IOException {
    Reader reader = port.open();
    port.deliver(parcel("a", 150_000), limits);
    assertThatThrownBy(() -> port.deliver(parcel("b", 90_000), limits))
        .hasMessageContaining("limit of 200000 bytes in the backlog");
    assertThat(drain(reader)).containsExactly("a", "lost 1");
  }

  @Test
  void aFullBudgetIsPaidForByThoseWhoFillIt() throws IOException {
    Reader modest = port.open();
    port.deliver(parcel("kept", 4), limits);
    List<Reader> hoarders = new ArrayList<>();
    for (int i = 0; i < 12; i++) {
      Port other = new Port("q", i, budget);
      hoarders.add(other.open());
      other.deliver(parcel("big", 90_000), limits);
    }
    assertThat(budget.used()).isLessThanOrEqualTo(limits.queued());
    assertThat(drain(modest)).containsExactly("kept");
    assertThat(drain(hoarders.get(0))).containsExactly("lost 1");
    assertThat(drain(hoarders.get(11))).containsExactly("big");
  }

  @Test
  void aCrowdOfSmallHoldersCannotKeepOutALargeMessage() throws IOException {
    List<ChargedBuffer> crowd =
        Stream.generate(() -> new ChargedBuffer(budget)).limit(2000).toList();
    for (ChargedBuffer buffer : crowd) {
      buffer.keep(new byte[500]);
    }
    Reader reader = port.open();
    port.deliver(parcel("a", 90_000), limits);
    port.deliver(parcel("b", 90_000), limits);
    assertThat(drain(reader)).containsExactly("a", "b");
    assertThatThrownBy(crowd.get(0)::bytes)
        .hasMessageContaining("limit of 1000000 bytes of queued");
    assertThat(crowd.get(1999).bytes()).hasSize(500);
  }

  @Test
  void largeMessagesThatHangInRoutingLeaveRoomForSmallOnes() throws IOException {
    Allowance hung = new Allowance(budget);
    assertThatThrownBy(
            () -> {
              for (int i = 0; i < 20; i++) {
                hung.keep(new byte[90_000]);
              }
            })
        .hasMessageContaining("limit of 1000000");
    new Allowance(budget).keep(new byte[100]);
    Reader reader = port.open();
    port.deliver(parcel("a", 90_000), limits);
    assertThat(drain(reader)).containsExactly("a");
  }

  @Property(seed = "5", tries = 100)
  void everyMessageIsReadInOrderOrCountedLostAndEveryByteComesBack(@ForAll long seed) {
    Random random = new Random(seed);
    MemoryBudget tight =
        new MemoryBudget("bytes of queued and half-written plumb messages", 300_000);
    Port shared = new Port("p", 0, tight);
    List<Reader> readers = Stream.generate(shared::open).limit(3).toList();
    int[] next = new int[readers.size()];
    int sent = 0;
    for (int step = 0; step < 60; step++) {
      try {
        shared.deliver(parcel(Integer.toString(sent++), 5 + random.nextInt(60_000)), limits);
      } catch (NinepException full) {
        assertThat(full).hasMessageContaining("over the limit");
      }
      assertThat(tight.used()).isLessThanOrEqualTo(300_000);
      for (int i = 0; i < readers.size(); i++) {
        if (step == 59 || random.nextInt(8) == 0) {
          for (String got : drain(readers.get(i))) {
            if (got.startsWith("lost ")) {
              next[i] += Integer.parseInt(got.substring(5));
            } else {
              assertThat(got).isEqualTo(Integer.toString(next[i]++));
            }
          }
        }
      }
    }
    assertThat(next).containsOnly(sent);
    assertThat(tight.used()).isZero();
  }

  private static Parcel parcel(String name, int size) {
    return new Parcel((name + " ".repeat(size - name.length())).getBytes(UTF_8));
  }

  private static List<String> drain(Reader reader) {
    return Inbox.drain(reader).stream().map(String::strip).toList();
  }
}
