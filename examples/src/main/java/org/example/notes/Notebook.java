package org.example.notes;

import java.util.ArrayDeque;
import java.util.Deque;
import org.ninep.plumber.Message;
import org.ninep.plumber.PlumbPort;
import org.ninep.plumber.PortName;
import org.osgi.service.component.annotations.Component;

/** Reads the port {@code notes}, and keeps the latest of what arrives. Guarded by this. */
@Component(service = {Notebook.class, PlumbPort.class})
@PortName("notes")
public final class Notebook implements PlumbPort {
  private static final int KEPT = 1000;

  private final Deque<String> notes = new ArrayDeque<>();

  @Override
  public synchronized void receive(Message message) {
    if (notes.size() == KEPT) {
      notes.removeFirst();
    }
    notes.addLast(message.text() + "\n");
  }

  synchronized String all() {
    return String.join("", notes);
  }

  synchronized int count() {
    return notes.size();
  }
}
