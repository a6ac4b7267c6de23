package org.ninep.gogo.internal.io;

import java.util.HashMap;
import java.util.Map;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.client.Client;
import org.ninep.protocol.client.Fid;

/**
 * The connections that a shell keeps open so that the services it registered stay. Guarded by
 * {@code this}.
 */
public final class HeldServices implements AutoCloseable {
  private final Map<Fid, Client> held = new HashMap<>();

  /** Keeps a connection for as long as a file that is open on it exists. */
  synchronized void hold(Fid file) {
    held.put(file, file.client());
  }

  /** Hangs up each connection whose file is gone. It waits for no server. */
  synchronized void sweep() {
    held.values().removeIf(client -> !client.isOpen());
    held.forEach(
        (file, client) ->
            file.startRead(0, 1)
                .result()
                .whenComplete(
                    (data, error) -> {
                      if (error != null
                          && NinepException.from(error).errno() == NinepException.ENOENT) {
                        client.close();
                      }
                    }));
  }

  @Override
  public synchronized void close() {
    held.values().forEach(Client::close);
    held.clear();
  }
}
