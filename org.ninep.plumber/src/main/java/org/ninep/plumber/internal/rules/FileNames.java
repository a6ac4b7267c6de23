package org.ninep.plumber.internal.rules;

import org.ninep.plumber.internal.message.Text;

/** File names, as text. */
final class FileNames {
  private FileNames() {}

  /** Returns {@code directory/name}, cleaned. */
  static Text under(Text directory, Text name) {
    byte[] path = new byte[directory.length() + 1 + name.length()];
    path[directory.copyTo(path, 0)] = '/';
    name.copyTo(path, directory.length() + 1);
    return clean(Text.of(path));
  }

  /** Removes {@code .}, {@code name/..} and spare slashes, as cleanname(3) does. */
  static Text clean(Text name) {
    return isPlain(name) ? name : clean(name.toBytes());
  }

  /** Returns whether no element of a name is empty or starts with a dot. */
  private static boolean isPlain(Text name) {
    byte last = '/';
    for (int i = name.startsWith('/') ? 1 : 0; i < name.length(); i++) {
      byte b = name.at(i);
      if (last == '/' && (b == '/' || b == '.')) {
        return false;
      }
      last = b;
    }
    return last != '/';
  }

  private static Text clean(byte[] path) {
    int root = path.length > 0 && path[0] == '/' ? 1 : 0;
    int size = root;
    // What lies before this is the root, or leading ".." elements, and so cannot be undone.
    int floor = root;
    for (int start = root; start < path.length; ) {
      int end = start;
      while (end < path.length && path[end] != '/') {
        end++;
      }
      int length = end - start;
      boolean dot = length == 1 && path[start] == '.';
      boolean up = length == 2 && path[start] == '.' && path[start + 1] == '.';
      if (up && size > floor) {
        do {
          size--;
        } while (size > floor && path[size] != '/');
      } else if (length > 0 && !dot && !(up && root == 1)) {
        if (size > root) {
          path[size++] = '/';
        }
        System.arraycopy(path, start, path, size, length);
        size += length;
        floor = up ? size : floor;
      }
      start = end + 1;
    }
    return size == 0 ? Text.of(".") : Text.of(path).slice(0, size);
  }
}
