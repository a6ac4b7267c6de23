package org.ninep.protocol.tree;

import java.util.function.Supplier;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.Stat;

/** A file whose entry never changes. */
record FixedFile(Stat stat, Supplier<Handle> handles) implements Node {
  @Override
  public Handle open(User user, OpenMode mode) {
    return handles.get();
  }
}
