package org.ninep.auth.internal.inferno;

import java.math.BigInteger;
import java.time.Instant;
import java.util.List;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Printable;

/**
 * What Inferno calls a certificate: a signature of the SHA-1 digest of some other text.
 *
 * @param expiry seconds since 1970, or 0 for never
 */
record Certificate(Algorithm algorithm, String signer, long expiry, List<BigInteger> signature) {
  static Certificate parse(String text) throws NinepException {
    KeyText fields = KeyText.parse("a certificate", text, 4);
    List<String> words = fields.words();
    Algorithm algorithm = Algorithm.named(words.get(0));
    if (!words.get(1).matches("sha1?")) {
      throw new NinepException(
          "the digest " + Printable.excerpt(words.get(1)) + " is not supported: use sha1");
    } else if (!words.get(3).matches("-?[0-9]{1,12}")
        || fields.numbers().size() != algorithm.signatureNumbers) {
      throw new NinepException("not a certificate");
    }
    return new Certificate(algorithm, words.get(2), Long.parseLong(words.get(3)), fields.numbers());
  }

  /** Throws if it has expired. {@code whose} starts the error. */
  void checkCurrent(String whose, Instant now) throws NinepException {
    if (expiry != 0 && expiry <= now.getEpochSecond()) {
      throw new NinepException(
          whose + " expired at " + Instant.ofEpochSecond(expiry), NinepException.EACCES);
    }
  }

  String text() {
    List<String> words = List.of(algorithm.word(), "sha1", signer, Long.toString(expiry));
    return new KeyText(words, signature).text();
  }
}
