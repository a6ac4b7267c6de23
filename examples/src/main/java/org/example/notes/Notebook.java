package org.example.notes;

import java.util.ArrayDeque;
import java.util.Deque;
import org.ninep.plumber.Message;
import org.ninep.plumber.PlumbPort;
import org.ninep.plumber.PortName;
import org.ninep.protocol.file.EventFile;
import org.ninep.protocol.tree.Stats;
import org.osgi.service.component.annotations.Component;

/** Reads the port {@code notes}, and keeps the latest of what arrives. Guarded by this. */
@Component(service = {Notebook.class, PlumbPort.class})
@PortName("notes")
public final class Notebook implements PlumbPort {
  private static final int KEPT = 1000;

  private final Deque<String> notes = new ArrayDeque<>();
  private final EventFile added = new EventFile(Stats.file("new", 0400), 64 << 10);

  @Override
  public void receive(Message message) {
    add(message.text());
  }

  synchronized void add(String note) {
    if (notes.size() == KEPT) {
      notes.removeFirst();
    }
    notes.addLast(note + "\n");
    added.publish(note + "\n");
  }

  synchronized void clear() {
    notes.clear();
  }

  synchronized String all() {
    return String.join("", notes);
  }

  synchronized int count() {
    return notes.size();
  }

  /** Returns the file whose reads wait for the next note. */
  EventFile added() {
    return added;
  }
}
