package org.ninep.protocol.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.client.Fid;
import org.ninep.protocol.client.Pending;
import org.ninep.protocol.tree.Stats;

class EventFileTest extends Served {
  private final EventFile events = new EventFile(Stats.file("events", 0444), 300);
  private final EventFile version = EventFile.ofLatest(Stats.file("version", 0444));

  @BeforeEach
  void start() throws IOException {
    serve(events, version);
  }

  @Test
  void eachReaderGetsWhatCameAfterItsOpenAndNoReadSpansTwoEvents() throws IOException {
    events.publish("before");
    Fid first = root.open("events", OpenMode.OREAD);
    events.publish("one");
    Fid second = root.open("events", OpenMode.OREAD);
    events.publish("");
    events.publish("two");
    assertThat(List.of(read(first, 2), read(first, 9), read(first, 9), read(second, 9)))
        .containsExactly("on", "e", "two", "two");
    first.close();
    assertThat(events.readers()).isOne();
  }

  @Test
  void aFlushedReadConsumesNothing() throws IOException {
    Fid reader = root.open("events", OpenMode.OREAD);
    Pending<byte[]> flushed = reader.startRead(0, 9);
    reader.stat();
    flushed.flush();
    reader.stat();
    events.publish("kept");
    assertThat(read(reader, 9)).isEqualTo("kept");
  }

  @Test
  void aSlowReaderIsToldOnceHowManyItLostAndCostsOthersNothing() throws IOException {
    Fid slow = root.open("events", OpenMode.OREAD);
    Fid quick = root.open("events", OpenMode.OREAD);
    for (int i = 0; i < 10; i++) {
      events.publish("" + i);
      assertThat(read(quick, 9)).isEqualTo("" + i);
    }
    assertThatThrownBy(() -> read(slow, 9)).hasMessageStartingWith("lost 7 events");
    assertThat(read(slow, 9)).isEqualTo("7");
  }

  @Test
  void anEventLargerThanTheBacklogStillArrives() throws IOException {
    Fid reader = root.open("events", OpenMode.OREAD);
    events.publish("x".repeat(1000));
    assertThat(read(reader, 2000)).hasSize(1000);
  }

  @Test
  void aReaderOfTheLatestFinishesAValueAndThenSkipsToTheNewest() throws IOException {
    Fid reader = root.open("version", OpenMode.OREAD);
    version.publish("one\n");
    assertThat(read(reader, 2)).isEqualTo("on");
    version.publish("two\n");
    version.publish("three\n");
    assertThat(read(reader, 9) + read(reader, 9)).isEqualTo("e\nthree\n");
  }
}
