package org.ninep.registry.internal.tree;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.io.ByteArrayOutputStream;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.tree.Write;
import org.ninep.registry.internal.catalog.Filter;
import org.ninep.registry.internal.core.Backup;
import org.ninep.registry.internal.core.Services;

/** An open {@code .backup}: reads export, and what is written is imported at the clunk. */
final class BackupHandle extends SnapshotFileHandle {
  private static final String NAME = ".backup";

  private final Services services;
  private final Executor worker;
  private final Semaphore importer;
  private @Nullable ByteArrayOutputStream written;
  private @Nullable NinepException refusal;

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

  @Override
  public void write(Write request) throws NinepException {
    if (refusal == null && written == null) {
      if (importer.tryAcquire()) {
        written = new ByteArrayOutputStream();
      } else {
        refusal = NinepException.inUse();
      }
    }
    // The text is held twice over, beside what is parsed from it.
    long limit = Math.min(services.limits().memory() / 4, Integer.MAX_VALUE / 2);
    if (written != null && (long) written.size() + request.data().length > limit) {
      refusal = NinepException.overLimit("bytes in an import (a quarter of max.memory)", limit);
    }
    if (refusal != null) {
      throw refusal;
    }
    requireNonNull(written).writeBytes(request.data());
    request.done();
  }

  @Override
  public CompletionStage<?> close(boolean clunked) {
    release();
    ByteArrayOutputStream text = written;
    CompletableFuture<?> outcome;
    if (refusal != null) {
      outcome = failedFuture(refusal);
    } else if (text == null || text.size() == 0 || !clunked) {
      outcome = completedFuture(null);
    } else {
      outcome = completedFuture(text).thenComposeAsync(this::importAll, worker);
    }
    return text == null ? outcome : outcome.whenComplete((done, failure) -> importer.release());
  }

  private CompletableFuture<Void> importAll(ByteArrayOutputStream text) {
    try {
      return Backup.parse(NAME, text.toByteArray(), services.limits()).importInto(services);
    } catch (NinepException e) {
      return failedFuture(e);
    }
  }
}
