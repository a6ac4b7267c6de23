package org.ninep.gogo.internal.command;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.ninep.gogo.internal.io.Invocation;
import org.ninep.gogo.internal.io.StandardTree;
import org.ninep.gogo.internal.syntax.Arguments;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.client.Remote;
import org.ninep.registry.Change;
import org.ninep.registry.RegistryListener;
import org.ninep.registry.RemoteRegistry;

/**
 * Brings the changes to the services that match a filter to a command's thread, through restarts of
 * the server. The queue is short, so a command whose output is not being read holds little.
 */
final class ChangeFeed implements RegistryListener, AutoCloseable {
  /** What happened next. */
  sealed interface Event {}

  /** A service came, changed or left. */
  record Changed(Change change) implements Event {}

  /** Every service that was there at one moment has been given. */
  record CaughtUp() implements Event {}

  /** The server does not let this user in, which waiting is unlikely to mend. */
  private record Refused(NinepException cause) implements Event {}

  private final BlockingQueue<Event> events = new ArrayBlockingQueue<>(256);
  private volatile boolean closed;
  private volatile boolean tried;

  private ChangeFeed() {}

  /** Starts to follow, until the command ends. */
  static ChangeFeed open(Invocation call, Arguments given, List<String> pairs) throws IOException {
    Map<String, String> filter = RegistryAccess.filter(pairs);
    Remote remote = ServerOptions.remote(call, given, StandardTree.REGISTRY);
    ChangeFeed feed = new ChangeFeed();
    RemoteRegistry registry =
        call.closeAtEnd(new RemoteRegistry(remote.withObserver(feed.new Outages(call))));
    call.closeAtEnd(registry.watch(filter, feed));
    return call.closeAtEnd(feed);
  }

  private final class Outages extends OutageReport {
    Outages(Invocation call) {
      super(call);
    }

    @Override
    public void cutOff(IOException cause) {
      if (!tried && cause instanceof NinepException e && e.errno() == NinepException.EACCES) {
        put(new Refused(e));
      } else {
        super.cutOff(cause);
        tried = true;
      }
    }
  }

  /** Returns whether the server has been looked at once, or been found absent. */
  boolean hasTried() {
    return tried;
  }

  /** Returns the next event, or null if there is none within a moment. */
  @Nullable Event poll() throws IOException {
    try {
      Event event = events.poll(100, TimeUnit.MILLISECONDS);
      if (closed) {
        throw new InterruptedIOException();
      } else if (event instanceof Refused refused) {
        throw refused.cause();
      } else if (event instanceof CaughtUp) {
        tried = true;
      }
      return event;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException();
    }
  }

  @Override
  public void changed(Change change) {
    put(new Changed(change));
  }

  @Override
  public void caughtUp(long version) {
    put(new CaughtUp());
  }

  private void put(Event event) {
    try {
      if (!closed) {
        events.put(event);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Frees a thread that waits for room. */
  @Override
  public void close() {
    closed = true;
    events.clear();
  }
}
