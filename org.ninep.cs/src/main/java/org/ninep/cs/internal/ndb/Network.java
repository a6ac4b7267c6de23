package org.ninep.cs.internal.ndb;

import java.util.List;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Printable;
import org.ninep.protocol.text.Attrdb.Entry;

/**
 * The addresses that an {@code ipnet} entry stands for.
 *
 * @param base the first of them
 * @param bits how many of their 128 bits they share
 */
record Network(Ip base, int bits) {
  /** Reads the {@code ip} and {@code ipmask} of an entry. */
  static Network of(Entry entry, Ip base) throws NinepException {
    List<String> masks = entry.values("ipmask");
    if (masks.isEmpty() && !base.isV4()) {
      throw new NinepException("the IPv6 network " + base + " needs an ipmask");
    }
    int bits = masks.isEmpty() ? base.classBits() : bits(masks.get(0), base);
    if (!base.prefix(bits).equals(base)) {
      throw new NinepException(
          "ip=" + base + " has bits outside its mask; its network is " + base.prefix(bits));
    }
    return new Network(base, bits);
  }

  private static int bits(String mask, Ip base) throws NinepException {
    int bits;
    if (mask.matches("/[0-9]{1,3}")) {
      bits = Integer.parseInt(mask.substring(1));
      bits += base.isV4() && bits <= 32 ? 96 : 0;
    } else {
      bits = Ip.parse(mask).map(ip -> ip.maskBits().orElse(-1)).orElse(-1);
    }
    if (bits < (base.isV4() ? 96 : 0) || bits > 128) {
      throw new NinepException("bad ipmask " + Printable.excerpt(mask));
    }
    return bits;
  }
}
