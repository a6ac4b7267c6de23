package org.ninep.protocol.server;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.io.IOException;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.Qid;
import org.ninep.protocol.Stat;
import org.ninep.protocol.support.Workers;
import org.ninep.protocol.tree.FileTree;

/**
 * A tree in the name space. Every call into the tree goes through here, which decides the thread
 * that it runs on and turns whatever it throws into a failed future. Any thread may use it.
 */
final class Mount {
  private static final int MAX_BLOCKED_CALLS = 64;
  private static final int PATH_BITS = 48;

  /** A call into the tree. */
  interface Task<T> {
    T run() throws IOException;
  }

  private final String name;
  private final int number;
  private final FileTree tree;
  private final @Nullable Workers workers;
  private final Set<Long> exclusive = ConcurrentHashMap.newKeySet();
  private final Object appendLock = new Object();
  private final AtomicLong carried = new AtomicLong();
  private volatile boolean gone;

  Mount(String name, int number, FileTree tree) {
    this.name = name;
    this.number = number;
    this.tree = tree;
    this.workers = tree.mayBlock() ? new Workers("tree-" + name, MAX_BLOCKED_CALLS) : null;
  }

  String name() {
    return name;
  }

  int number() {
    return number;
  }

  FileTree tree() {
    return tree;
  }

  boolean mayBlock() {
    return workers != null;
  }

  /** Returns the qid paths of the exclusive-use files that are open. */
  Set<Long> exclusive() {
    return exclusive;
  }

  /** Returns the lock under which the end of an append-only file is found and written. */
  Object appendLock() {
    return appendLock;
  }

  <T> CompletableFuture<T> call(Task<T> task) {
    if (workers == null || gone) {
      return runIfPresent(task);
    }
    return on(workers, () -> runIfPresent(task));
  }

  /**
   * Like {@link #call}, for a task that keeps some bytes until it has run. They are limited here,
   * since no session counts them once their client has hung up.
   */
  <T> CompletableFuture<T> carry(long bytes, long limit, Task<T> task) {
    CompletableFuture<T> result =
        carried.addAndGet(bytes) <= limit || bytes == 0
            ? call(task)
            : failedFuture(NinepException.overLimit("bytes that wait for /" + name, limit));
    return result.whenComplete((value, error) -> carried.addAndGet(-bytes));
  }

  /** Calls a method that returns a stage, and waits for that too. */
  CompletableFuture<Boolean> await(Task<CompletionStage<?>> task) {
    return flatten(call(task));
  }

  /** Like {@link #await}, for a call that is owed to the tree even if it is busy or has left. */
  CompletableFuture<Boolean> awaitOwed(Task<CompletionStage<?>> task) {
    return flatten(workers == null ? run(task) : on(workers::executeAlways, () -> run(task)));
  }

  /** Returns an entry as clients see it, with a qid that no other tree has. */
  Stat publish(Stat stat, boolean isRoot) throws NinepException {
    long path = isRoot ? FileTree.MAX_PATH + 1 : stat.qid().path();
    if (!isRoot && (path < 0 || path > FileTree.MAX_PATH)) {
      throw new NinepException(
          "the tree " + name + " gave a qid path out of range: " + path, NinepException.EIO);
    }
    Qid qid =
        new Qid(stat.mode() >>> 24, stat.qid().version(), ((long) number << PATH_BITS) | path);
    return (isRoot ? stat.withName(name) : stat).withQid(qid);
  }

  void checkPresent() throws NinepException {
    if (gone) {
      throw departure();
    }
  }

  NinepException departure() {
    return new NinepException("the tree /" + name + " has gone away", 116);
  }

  void withdraw() {
    gone = true;
    if (workers != null) {
      workers.close();
    }
  }

  private <T> CompletableFuture<T> runIfPresent(Task<T> task) {
    return gone ? failedFuture(departure()) : run(task);
  }

  private static <T> CompletableFuture<T> run(Task<T> task) {
    try {
      return completedFuture(task.run());
    } catch (
        Throwable e) { // A missing class or a failed assertion, too, is only this call's error.
      return failedFuture(e);
    }
  }

  private static <T> CompletableFuture<T> on(Executor thread, Supplier<CompletableFuture<T>> call) {
    try {
      return completedFuture(call).thenComposeAsync(Supplier::get, thread);
    } catch (RejectedExecutionException e) {
      return failedFuture(e);
    }
  }

  private static CompletableFuture<Boolean> flatten(CompletableFuture<CompletionStage<?>> call) {
    return call.thenCompose(stage -> stage.thenApply(unused -> true));
  }
}
