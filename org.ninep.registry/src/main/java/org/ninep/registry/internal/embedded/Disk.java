package org.ninep.registry.internal.embedded;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;

/** The store's writes and syncs. A test overrides them to fill the disk, or to cut the power. */
class Disk {
  /** Writes all that remains of a buffer. */
  void write(FileChannel file, ByteBuffer bytes, long position) throws IOException {
    long at = position;
    while (bytes.hasRemaining()) {
      at += file.write(bytes, at);
    }
  }

  /** Puts a file's contents and size on disk. */
  void sync(Path path, FileChannel file) throws IOException {
    file.force(false);
  }

  /** Puts the names in a folder on disk, where the system has a way to. */
  void syncNames(Path folder) throws IOException {
    if (isPosix(folder)) {
      try (FileChannel names = FileChannel.open(folder)) {
        names.force(true);
      }
    }
  }

  /** Reads so many bytes, or fewer at the end of the file. */
  static ByteBuffer read(FileChannel file, long position, int count) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(count);
    int got = 0;
    while (bytes.hasRemaining() && got >= 0) {
      got = file.read(bytes, position + bytes.position());
    }
    return bytes.flip();
  }

  static boolean isPosix(Path path) {
    return path.getFileSystem().supportedFileAttributeViews().contains("posix");
  }
}
