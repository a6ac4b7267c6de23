package org.ninep.registry.internal.tree;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.tree.Write;
import org.ninep.registry.internal.catalog.Filter;
import org.ninep.registry.internal.core.Backup;
import org.ninep.registry.internal.core.BackupParser;
import org.ninep.registry.internal.core.Services;

/** An open {@code .backup}: reads export, and what is written is imported at the clunk. */
final class BackupHandle extends SnapshotFileHandle {
  private static final String NAME = ".backup";

  private final Services services;
  private final Executor worker;
  private final Semaphore importer;
  private @Nullable BackupParser parser;

  /** Ends when the worker has parsed what was written, or with the reason for refusing it. */
  private CompletableFuture<Void> parsed = completedFuture(null);

  /** {@code importer} has one permit, so that only one import is held in memory. */
  BackupHandle(Services services, Executor worker, Semaphore importer) {
    super(
        new SnapshotReader(
            worker,
            Backup.HEADER.getBytes(UTF_8),
            entry -> Backup.text(entry.stored()).getBytes(UTF_8)),
        () -> services.catalog().snapshot(Filter.ALL));
    this.services = services;
    this.worker = worker;
    this.importer = importer;
  }

  /** A mistake in one write fails every later one, and the clunk. */
  @Override
  public void write(Write request) {
    if (parser == null && !parsed.isCompletedExceptionally()) {
      if (importer.tryAcquire()) {
        parser = new BackupParser(NAME, services.limits());
      } else {
        parsed = failedFuture(NinepException.inUse());
      }
    }
    CompletableFuture<Void> earlier = parsed;
    byte[] data = request.data();
    parsed = earlier.thenComposeAsync(done -> parse(data), worker);
    request.doneWhen(earlier);
  }

  @Override
  public CompletionStage<?> close(boolean clunked) {
    release();
    if (parser == null) {
      return parsed;
    }
    CompletableFuture<Void> outcome =
        clunked ? parsed.thenComposeAsync(done -> importAll(), worker) : parsed;
    return outcome.whenComplete((done, failure) -> importer.release());
  }

  private CompletableFuture<Void> parse(byte[] data) {
    try {
      requireNonNull(parser).add(data);
      return completedFuture(null);
    } catch (NinepException e) {
      return failedFuture(e);
    }
  }

  private CompletableFuture<Void> importAll() {
    try {
      return requireNonNull(parser).finish().importInto(services);
    } catch (NinepException e) {
      return failedFuture(e);
    }
  }
}
