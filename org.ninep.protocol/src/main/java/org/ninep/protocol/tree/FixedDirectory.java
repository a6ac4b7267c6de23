package org.ninep.protocol.tree;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.Stat;

/** A directory whose files never change. */
record FixedDirectory(Stat stat, List<Node> files, List<Node> unlisted) implements Node {
  @Override
  public Node walk(String name) throws IOException {
    for (List<Node> some : List.of(files, unlisted)) {
      for (Node file : some) {
        if (file.stat().name().equals(name)) {
          return file;
        }
      }
    }
    throw NinepException.notFound();
  }

  @Override
  public Iterator<Stat> list() throws IOException {
    List<Stat> entries = new ArrayList<>();
    for (Node file : files) {
      entries.add(file.stat());
    }
    return entries.iterator();
  }
}
