package org.ninep.cs.internal;

import org.ninep.protocol.text.DialString;

/**
 * One way to reach an address.
 *
 * @param address a numeric address, or a path on the network {@code unix}
 * @param restricted whether the caller must use a privileged port
 */
record Translation(DialString address, boolean restricted) {
  /** Returns the line that cs(8) gives, for a network stack that is mounted at {@code net}. */
  String line(String net) {
    String target;
    if (address.service().isEmpty()) {
      target = address.host();
    } else {
      target = (address.host().equals("*") ? "" : address.host() + "!") + address.service();
    }
    return net + "/" + address.network() + "/clone " + target + (restricted ? "!r" : "");
  }
}
