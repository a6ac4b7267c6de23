package org.ninep.registry.internal.embedded;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.ninep.protocol.NinepException;

/**
 * Reads maps of strings from an H2 MVStore file, as they were at any commit that is still in it.
 *
 * <p>H2's own reader gives up a commit when any chunk that it lists has been overwritten, even one
 * that it no longer needs, and a crash often leaves that. This one finds the chunks by looking at
 * every block, and needs only the pages that the maps are in. Bytes that make no sense end in a
 * {@link NinepException} or a {@link RuntimeException}. Used by one thread.
 */
final class MvStoreReader {
  private static final int BLOCK = 4096;
  private static final int CHUNK_HEADER = 256;
  private static final int DEEPEST = 32;
  private static final Pattern HEADER =
      Pattern.compile("chunk:\\p{XDigit}{1,7}(,[a-zA-Z]+:\\p{XDigit}{1,16})+ *\n");

  private final FileChannel file;
  private final List<Chunk> chunks = new ArrayList<>();

  /**
   * The pages that one commit wrote.
   *
   * @param start its place in the file
   * @param root the page at the top of the layout map, which tells where all other maps are
   */
  record Chunk(long id, long start, long time, long version, long root) {}

  MvStoreReader(FileChannel file) throws IOException {
    this.file = file;
    for (long at = 2 * BLOCK; at < file.size(); at += BLOCK) {
      Matcher header = HEADER.matcher(ISO_8859_1.decode(Disk.read(file, at, CHUNK_HEADER)));
      if (header.lookingAt()) {
        String text = header.group().strip();
        chunks.add(
            new Chunk(
                field(text, "chunk"),
                at,
                field(text, "time"),
                field(text, "version"),
                field(text, "root")));
      }
    }
    // Versions alone will not do: H2 uses them again after it has given up commits.
    chunks.sort(Comparator.comparingLong(Chunk::time).thenComparingLong(Chunk::version).reversed());
  }

  List<Chunk> newestFirst() {
    return chunks;
  }

  /** Returns a map as a commit left it. One that was never written is empty. */
  Map<String, String> map(Chunk commit, String name) throws IOException {
    Map<Long, Long> starts = new HashMap<>();
    chunks
        .subList(chunks.indexOf(commit), chunks.size())
        .forEach(chunk -> starts.putIfAbsent(chunk.id, chunk.start));
    Map<String, String> layout = tree(starts, commit.root);
    layout.forEach(
        (key, chunk) -> {
          if (key.startsWith("chunk.") && field(chunk, "block") > 0) {
            starts.put(field(chunk, "chunk"), field(chunk, "block") * BLOCK);
          }
        });
    starts.put(commit.id, commit.start);
    String id = tree(starts, root(layout, layout.getOrDefault("meta.id", ""))).get("name." + name);
    return id == null ? Map.of() : tree(starts, root(layout, id));
  }

  private static long root(Map<String, String> layout, String map) {
    return Long.parseUnsignedLong(layout.getOrDefault("root." + map, "0"), 16);
  }

  private Map<String, String> tree(Map<Long, Long> starts, long root) throws IOException {
    Map<String, String> entries = new HashMap<>();
    if (root != 0) {
      collect(starts, root, 0, entries);
    }
    return entries;
  }

  /** A page is {@code size[4] check[2] number map count type[1]}, then its children or entries. */
  private void collect(Map<Long, Long> starts, long position, int depth, Map<String, String> into)
      throws IOException {
    ByteBuffer page = page(starts, position);
    number(page);
    number(page);
    int count = number(page);
    boolean leaf = page.get() == 0;
    if (depth > DEEPEST || leaf != ((position & 1) == 0)) {
      throw new NinepException("not a page");
    }
    List<String> keys = new ArrayList<>();
    for (int i = 0; leaf && i < count; i++) {
      keys.add(string(page));
    }
    keys.forEach(key -> into.put(key, string(page)));
    for (int i = 0; !leaf && i <= count; i++) {
      collect(starts, page.getLong(), depth + 1, into);
    }
  }

  /** A position has the chunk in its top 26 bits, and the offset within that in the next 32. */
  private ByteBuffer page(Map<Long, Long> starts, long position) throws IOException {
    long chunk = position >>> 38;
    int offset = (int) (position >>> 6);
    long at = starts.getOrDefault(chunk, file.size()) + offset;
    ByteBuffer head = Disk.read(file, at, Integer.BYTES + Short.BYTES);
    int size = head.getInt();
    int check = (int) chunk ^ offset ^ size;
    if (head.getShort() != (short) (check ^ (check >> 16)) || size > file.size() - at) {
      throw new NinepException("not a page");
    }
    return Disk.read(file, at + head.limit(), size - head.limit());
  }

  /** Takes seven bits from each byte, the lowest first, until one lacks its top bit. */
  private static int number(ByteBuffer page) {
    int value = 0;
    for (int shift = 0; ; shift += 7) {
      byte part = page.get();
      value |= (part & 0x7f) << shift;
      if (part >= 0) {
        return value;
      }
    }
  }

  /** Takes a count of UTF-16 units, and each in one to three bytes that have no marker bits. */
  private static String string(ByteBuffer page) {
    StringBuilder text = new StringBuilder();
    for (int left = number(page); left > 0; left--) {
      int unit = page.get() & 0xff;
      if (unit >= 0xe0) {
        unit = (unit & 0xf) << 12 | (page.get() & 0x3f) << 6 | (page.get() & 0x3f);
      } else if (unit >= 0x80) {
        unit = (unit & 0x1f) << 6 | (page.get() & 0x3f);
      }
      text.append((char) unit);
    }
    return text.toString();
  }

  /** Returns a number from {@code name:hex,...}, or 0 if it is not there. */
  private static long field(String fields, String name) {
    for (String field : fields.split(",", -1)) {
      if (field.startsWith(name + ":")) {
        return Long.parseUnsignedLong(field.substring(name.length() + 1), 16);
      }
    }
    return 0;
  }
}
