package org.ninep.registry.internal.embedded;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.concurrent.locks.ReentrantLock;
import org.ninep.registry.contract.TestRegistry;

/** A disk that can fill up, and whose syncs can wait or fail. It never really syncs. */
class FaultyDisk extends Disk {
  final ReentrantLock syncing = new ReentrantLock();
  volatile boolean full;
  volatile boolean syncFails;

  /** Opens a registry that compacts its log, and reserves versions, often. */
  TestRegistry open(Path folder) throws IOException {
    EmbeddedStore.Pace pace = new EmbeddedStore.Pace(1024, 8192, 20);
    return new TestRegistry(replica -> EmbeddedStore.open(folder, this, pace, replica));
  }

  void repair() {
    full = false;
    syncFails = false;
  }

  @Override
  void write(FileChannel file, ByteBuffer bytes, long position) throws IOException {
    boolean overwritesLedger = position == 0 && file.size() == bytes.remaining();
    if (full && !overwritesLedger) {
      super.write(file, bytes.limit(bytes.position() + bytes.remaining() / 2), position);
      throw new IOException("No space left on device");
    }
    super.write(file, bytes, position);
  }

  @Override
  void sync(Path path, FileChannel file) throws IOException {
    syncing.lock();
    syncing.unlock();
    if (syncFails) {
      throw new IOException("Input/output error");
    }
  }

  @Override
  void syncNames(Path folder) throws IOException {}
}
