package org.ninep.protocol.file;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletionStage;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.Stat;
import org.ninep.protocol.support.MemoryBudget;
import org.ninep.protocol.tree.Handle;
import org.ninep.protocol.tree.Node;
import org.ninep.protocol.tree.Stats;
import org.ninep.protocol.tree.User;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * A file that is written with a question and then read for the answers, as {@code /net/cs} is.
 *
 * <pre>{@code
 * QueryFile.of("upper", (user, query) -> query.toUpperCase(Locale.ROOT) + "\n");
 * }</pre>
 *
 * <p>Each open has answers of its own. A read gives one answer, or continues it, whatever its
 * offset, since a shell cannot seek back after its write. Before a question, and after the last
 * answer, reads are empty. If the question fails, so do the write and the reads after it.
 *
 * <p>Answers that have not been read share a limit. Past it, those that take most room are dropped,
 * and their readers get an error.
 */
public final class QueryFile implements Node {
  private static final long UNREAD = 16 << 20;

  private final Stat stat;
  private final AsyncResponder responder;
  private final MemoryBudget unread = new MemoryBudget("bytes of unread answers", UNREAD);

  /** Gives one answer at once. */
  @ConsumerType
  @FunctionalInterface
  public interface Responder {
    /** Answers the text of one write, less its final line end. */
    String answer(User user, String query) throws IOException;
  }

  /** Gives any number of answers, now or later. */
  @ConsumerType
  @FunctionalInterface
  public interface AsyncResponder {
    /**
     * Starts to answer the text of one write, less its final line end. The client may give up, so a
     * question should change nothing. If it has given up, a stage that is a {@link
     * java.util.concurrent.CompletableFuture} is cancelled at its next write, or when it closes the
     * file.
     */
    CompletionStage<List<String>> answer(User user, String query) throws IOException;
  }

  /** Makes a file with any entry, whose answers may come later. */
  public QueryFile(Stat stat, AsyncResponder responder) {
    this.stat = stat;
    this.responder = responder;
  }

  /** Returns a file that anyone may ask, and that gives one answer to each question. */
  public static QueryFile of(String name, Responder responder) {
    return new QueryFile(
        Stats.file(name, 0666),
        (user, query) -> completedFuture(List.of(responder.answer(user, query))));
  }

  /** Changes the limit on the bytes of unread answers, which is 16 MiB at first. */
  public void setLimit(long bytes) {
    unread.setLimit(bytes);
  }

  /** Returns the memory that unread answers take. */
  public long unreadBytes() {
    return unread.used();
  }

  @Override
  public Stat stat() {
    return stat;
  }

  @Override
  public Handle open(User user, OpenMode mode) {
    return new QueryHandle(user, responder, unread);
  }
}
