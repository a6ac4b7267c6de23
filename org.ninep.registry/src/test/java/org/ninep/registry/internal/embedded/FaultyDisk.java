package org.ninep.registry.internal.embedded;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.util.concurrent.locks.ReentrantLock;
import org.h2.store.fs.FileBaseDefault;
import org.h2.store.fs.FilePath;
import org.h2.store.fs.FilePathWrapper;

/** A file system for H2 that can fill up, and whose syncs can wait or fail. H2 makes its copies. */
public final class FaultyDisk extends FilePathWrapper {
  static final String SCHEME = "faulty:";
  static final ReentrantLock SYNC = new ReentrantLock();
  static volatile boolean full;
  static volatile boolean syncFails;

  static {
    FilePath.register(new FaultyDisk());
  }

  static void repair() {
    full = false;
    syncFails = false;
  }

  @Override
  public String getScheme() {
    return "faulty";
  }

  @Override
  public FileChannel open(String mode) throws IOException {
    FileChannel file = getBase().open(mode);
    return new FileBaseDefault() {
      @Override
      public int read(ByteBuffer into, long position) throws IOException {
        return file.read(into, position);
      }

      @Override
      public int write(ByteBuffer from, long position) throws IOException {
        if (full) {
          file.write(from.limit(from.position() + Math.min(20, from.remaining())), position);
          throw new IOException("No space left on device");
        }
        return file.write(from, position);
      }

      @Override
      public void force(boolean metadata) throws IOException {
        SYNC.lock();
        SYNC.unlock();
        if (syncFails) {
          throw new IOException("Input/output error");
        }
      }

      @Override
      public long size() throws IOException {
        return file.size();
      }

      @Override
      public FileLock tryLock(long position, long size, boolean shared) throws IOException {
        return file.tryLock(position, size, shared);
      }

      @Override
      protected void implTruncate(long size) throws IOException {
        file.truncate(size);
      }

      @Override
      protected void implCloseChannel() throws IOException {
        file.close();
      }
    };
  }
}
