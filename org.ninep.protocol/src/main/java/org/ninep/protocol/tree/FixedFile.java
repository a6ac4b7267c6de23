package org.ninep.protocol.tree;

import java.io.IOException;
import org.ninep.protocol.OpenMode;
import org.ninep.protocol.Stat;

/** A file whose entry never changes. */
record FixedFile(Stat stat, Node.Opener opener) implements Node {
  @Override
  public Handle open(User user, OpenMode mode) throws IOException {
    return opener.open(user, mode);
  }
}
