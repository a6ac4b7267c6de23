package org.ninep.protocol.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.ninep.protocol.server.Wire.bytes;

import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.message.Fcall;
import org.ninep.protocol.message.Rmessage.Rerror;
import org.ninep.protocol.message.Rmessage.Rread;
import org.ninep.protocol.message.Rmessage.Rwrite;
import org.ninep.protocol.message.Tmessage;
import org.ninep.protocol.message.Tmessage.Tclunk;
import org.ninep.protocol.message.Tmessage.Tflush;
import org.ninep.protocol.message.Tmessage.Topen;
import org.ninep.protocol.message.Tmessage.Tread;
import org.ninep.protocol.message.Tmessage.Tstat;
import org.ninep.protocol.message.Tmessage.Tversion;
import org.ninep.protocol.message.Tmessage.Twalk;
import org.ninep.protocol.message.Tmessage.Twrite;
import org.ninep.protocol.tree.Write;

/** Random requests, flushes, late answers and disconnects, against what intro(5) promises. */
class SessionModelTest {
  private enum State {
    FREE,
    DIRECTORY,
    FILE,
    OPEN
  }

  /**
   * With no flush, requests on a fid take effect as if one at a time, however late the tree
   * answers. So a map of fid states says which must succeed.
   */
  @Property(seed = "9", tries = 400)
  void pipelinedRequestsFareAsTheyWouldOneAtATime(@ForAll long seed) throws IOException {
    Run run = new Run(seed);
    State[] fids = {State.DIRECTORY, State.FREE, State.FREE, State.FREE};
    Map<Integer, Boolean> succeeds = new HashMap<>();
    for (int tag = 1; tag < 120; tag++) {
      Tmessage request = run.request(tag);
      boolean allowed = apply(fids, request);
      // A read that was allowed may still be cut short by a later clunk.
      if (!(allowed && request instanceof Tread)) {
        succeeds.put(tag, allowed);
      }
      run.wire.post(request);
      run.perhapsAnswer();
    }
    run.answerAll();
    assertThat(run.wire.tags()).hasSize(119).doesNotHaveDuplicates();
    Map<Integer, Boolean> seen = new HashMap<>();
    run.wire.replies.forEach(reply -> seen.put(reply.tag(), !(reply instanceof Rerror)));
    assertThat(seen).containsAllEntriesOf(succeeds);
  }

  @Property(seed = "2000", tries = 400)
  void flushesAndDisconnectsLoseNothingAndReleaseEachHandleOnce(@ForAll long seed)
      throws IOException {
    Run run = new Run(seed);
    Map<Integer, Integer> flushOf = new HashMap<>();
    for (int tag = 1; tag < 120; tag++) {
      if (run.random.nextInt(5) == 0) {
        flushOf.put(tag, tag - 1 - run.random.nextInt(Math.min(tag, 6)));
        run.wire.post(new Tflush(tag, flushOf.get(tag)));
      } else {
        run.wire.post(run.request(tag));
      }
      run.perhapsAnswer();
    }
    if (run.random.nextBoolean()) {
      run.answerAll();
      Set<Integer> accounted = new HashSet<>(run.wire.tags());
      accounted.addAll(flushOf.values());
      assertThat(accounted).containsAll(IntStream.range(1, 120).boxed().toList());
      assertThat(run.wire.tags()).containsAll(flushOf.keySet());
      assertThat(run.wire.replies)
          .filteredOn(reply -> reply instanceof Rread || reply instanceof Rwrite)
          .hasSize(run.effects);
    }
    switch (run.random.nextInt(3)) {
      case 0 -> run.wire.session.close();
      case 1 -> run.wire.post(new Tversion(Fcall.NOTAG, 8192, "9P2000"));
      default -> run.mounted.close();
    }
    run.answerAll();
    List<Integer> order = run.wire.tags();
    assertThat(order).doesNotHaveDuplicates();
    flushOf.forEach(
        (flush, old) ->
            assertThat(!order.contains(flush) || order.indexOf(old) < order.indexOf(flush))
                .isTrue());
    for (ManualTree.Opening opening : run.tree.openings) {
      assertThat(opening.closes).hasSize(1);
      assertThat(opening.calledAfterClose).isFalse();
      assertThat(opening.offsets.stream().filter(offset -> offset > 1000).toList()).isSorted();
      assertThat(opening.offsets.stream().filter(offset -> offset < 1000).toList()).isSorted();
    }
  }

  private static boolean apply(State[] fids, Tmessage request) {
    if (request instanceof Twalk t) {
      boolean source =
          fids[t.fid()] == State.DIRECTORY || (fids[t.fid()] == State.FILE && t.names().isEmpty());
      boolean ok = source && (t.fid() == t.newfid() || fids[t.newfid()] == State.FREE);
      return change(fids, t.newfid(), ok, t.names().isEmpty() ? fids[t.fid()] : State.FILE);
    } else if (request instanceof Topen t) {
      return change(fids, t.fid(), fids[t.fid()] == State.FILE, State.OPEN);
    } else if (request instanceof Tclunk t) {
      return change(fids, t.fid(), fids[t.fid()] != State.FREE, State.FREE);
    } else if (request instanceof Tstat t) {
      return fids[t.fid()] != State.FREE;
    }
    return fids[request instanceof Tread t ? t.fid() : ((Twrite) request).fid()] == State.OPEN;
  }

  private static boolean change(State[] fids, int fid, boolean allowed, State to) {
    fids[fid] = allowed ? to : fids[fid];
    return allowed;
  }

  private static final class Run {
    final Random random;
    final ManualTree tree = new ManualTree();
    final Server.Registration mounted;
    final Wire wire;
    int effects;

    Run(long seed) throws IOException {
      Server server = new Server();
      random = new Random(seed);
      mounted = server.mount("t", tree);
      wire = Wire.attached(server, "t");
    }

    Tmessage request(int tag) {
      int fid = 1 + random.nextInt(3);
      return switch (random.nextInt(10)) {
        case 0, 1 -> new Twalk(tag, 0, fid, List.of("f"));
        case 2 ->
            new Twalk(tag, random.nextInt(4), fid, random.nextBoolean() ? List.of() : List.of("f"));
        case 3, 4 -> new Topen(tag, fid, OpenMode.ORDWR);
        case 5, 6 -> new Tread(tag, fid, tag, 10);
        case 7 -> new Twrite(tag, fid, 1000 + tag, bytes("w"));
        case 8 -> new Tstat(tag, fid);
        default -> new Tclunk(tag, fid);
      };
    }

    void perhapsAnswer() {
      for (ManualTree.Opening opening : tree.openings) {
        switch (random.nextInt(8)) {
          case 0 -> answer(opening);
          case 1 -> opening.writes.forEach(Write::suspend);
          default -> opening.keepOrder = random.nextInt(4) == 0;
        }
      }
    }

    void answerAll() {
      do {
        wire.settle();
        tree.openings.forEach(this::answer);
      } while (!wire.tasks.isEmpty());
    }

    private void answer(ManualTree.Opening opening) {
      while (!opening.reads.isEmpty()) {
        effects += opening.reads.remove().reply(bytes("r")) ? 1 : 0;
      }
      while (!opening.writes.isEmpty()) {
        Write write = opening.writes.remove();
        if (write.resume()) {
          effects++;
          write.done();
        }
      }
    }
  }
}
