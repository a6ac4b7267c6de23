package org.ninep.protocol.server;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import org.ninep.protocol.Stat;
import org.ninep.protocol.tree.FileTree;
import org.ninep.protocol.tree.Handle;
import org.ninep.protocol.tree.Node;
import org.ninep.protocol.tree.Read;
import org.ninep.protocol.tree.Write;

/** One file, {@code f}, whose reads and writes wait until the test answers them. */
final class ManualTree implements FileTree {
  final List<Opening> openings = new CopyOnWriteArrayList<>();

  @Override
  public Node root() {
    return Node.directory(
        Stat.of(0, "/", Stat.DMDIR | 0555, "glenda"),
        Node.file(Stat.of(1, "f", 0666, "glenda"), Opening::new));
  }

  @Override
  public boolean mayBlock() {
    return false;
  }

  final class Opening implements Handle {
    final Deque<Read> reads = new ArrayDeque<>();
    final Deque<Write> writes = new ArrayDeque<>();
    final List<Boolean> closes = new ArrayList<>();
    final List<Long> offsets = new ArrayList<>();
    boolean keepOrder;
    boolean calledAfterClose;

    Opening() {
      openings.add(this);
    }

    @Override
    public void read(Read request) {
      note(request.offset());
      reads.add(request);
      if (keepOrder) {
        request.keepOrder();
      }
    }

    @Override
    public void write(Write request) {
      note(request.offset());
      writes.add(request);
    }

    @Override
    public CompletionStage<?> close(boolean clunked) {
      closes.add(clunked);
      return completedFuture(null);
    }

    private void note(long offset) {
      offsets.add(offset);
      calledAfterClose |= !closes.isEmpty();
    }
  }
}
