package org.ninep.registry.internal.embedded;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Shows, before each sync, what a power cut could leave of a folder. Each sector, each file's size
 * and each name is, independently of the others, either as it was last synced or as it is now.
 */
final class CutDisk extends FaultyDisk {
  private static final int SECTOR = 512;

  private final Path folder;
  private final Consumer<Moment> observer;
  private final Map<Object, Inode> inodes = new HashMap<>();
  private final Map<Path, Inode> syncedNames = new HashMap<>();

  private static final class Inode {
    byte[] synced = {};
    byte[] written = {};
  }

  /** A file as it was last synced, and as it has been written since. */
  record Contents(byte[] synced, byte[] written) {
    byte[] cut(Random random, int sector) {
      byte[] left = Arrays.copyOf(synced, random.nextBoolean() ? synced.length : written.length);
      for (int at = 0; at < Math.min(left.length, written.length); at += sector) {
        if (random.nextBoolean()) {
          int end = Math.min(at + sector, Math.min(left.length, written.length));
          System.arraycopy(written, at, left, at, end - at);
        }
      }
      return left;
    }
  }

  /** The files under their names as last synced, and under their names now. */
  record Moment(Map<Path, Contents> synced, Map<Path, Contents> now) {
    /** Writes what a power cut could leave, or now and then what SIGKILL would. */
    void cut(Random random, Path into) throws IOException {
      boolean killed = random.nextInt(4) == 0;
      Set<Path> names = new TreeSet<>(now.keySet());
      names.addAll(synced.keySet());
      for (Path name : names) {
        Contents file = (killed || random.nextBoolean() ? now : synced).get(name);
        if (file != null) {
          Files.createDirectories(into.resolve(name).getParent());
          Files.write(into.resolve(name), killed ? file.written : file.cut(random, SECTOR));
        }
      }
    }
  }

  /** What the folder holds already is taken to be on disk. */
  CutDisk(Path folder, Consumer<Moment> observer) throws IOException {
    this.folder = folder;
    this.observer = observer;
    syncedNames.putAll(look());
    inodes.values().forEach(inode -> inode.synced = inode.written);
  }

  @Override
  synchronized void sync(Path path, FileChannel file) throws IOException {
    Inode inode = observe().get(folder.relativize(path));
    inode.synced = inode.written;
  }

  @Override
  synchronized void syncNames(Path parent) throws IOException {
    Map<Path, Inode> now = observe();
    syncedNames.keySet().removeIf(name -> folder.resolve(name).getParent().equals(parent));
    now.keySet().removeIf(name -> !folder.resolve(name).getParent().equals(parent));
    syncedNames.putAll(now);
  }

  /** Shows the present moment. */
  synchronized Map<Path, Inode> observe() throws IOException {
    Map<Path, Inode> now = look();
    observer.accept(new Moment(contents(syncedNames), contents(now)));
    return now;
  }

  private Map<Path, Inode> look() throws IOException {
    List<Path> files;
    try (Stream<Path> all = Files.walk(folder)) {
      files = all.filter(Files::isRegularFile).toList();
    }
    Map<Path, Inode> names = new HashMap<>();
    for (Path file : files) {
      Object key = Files.readAttributes(file, BasicFileAttributes.class).fileKey();
      Inode inode = inodes.computeIfAbsent(key, unseen -> new Inode());
      byte[] bytes = Files.readAllBytes(file);
      inode.written = Arrays.equals(bytes, inode.written) ? inode.written : bytes;
      names.put(folder.relativize(file), inode);
    }
    inodes.values().retainAll(names.values());
    return names;
  }

  private static Map<Path, Contents> contents(Map<Path, Inode> names) {
    Map<Path, Contents> contents = new TreeMap<>();
    names.forEach((name, inode) -> contents.put(name, new Contents(inode.synced, inode.written)));
    return contents;
  }
}
