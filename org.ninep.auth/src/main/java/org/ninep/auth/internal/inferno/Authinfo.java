package org.ninep.auth.internal.inferno;

import java.math.BigInteger;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.SplittableRandom;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.text.FileLimit;

/**
 * The file that getauthinfo(8) writes.
 *
 * @param signer the public key that vouches for this server and for its clients
 * @param certificate the signer's signature of this server's public key
 * @param key this server's private key
 * @param base the base of Diffie-Hellman
 * @param modulus its modulus
 */
record Authinfo(
    OwnedKey signer, Certificate certificate, OwnedKey key, BigInteger base, BigInteger modulus) {
  private static final FileLimit LIMIT = new FileLimit("an Inferno certificate", 64 << 10);

  /** Reads a file, and checks that a client would accept it. An error names the file. */
  static Authinfo read(Path file, Instant now) throws NinepException {
    try {
      Authinfo info = parse(file.toString(), LIMIT.read(file));
      info.certificate.checkCurrent(file + ": the certificate", now);
      return info;
    } catch (NinepException e) {
      throw new NinepException(
          e.getMessage() + "; copy there, unchanged, a file that Inferno's getauthinfo has written",
          e.errno());
    }
  }

  static Authinfo parse(String file, byte[] content) throws NinepException {
    try {
      List<String> records = Frames.split(content, 5);
      Authinfo info =
          new Authinfo(
              OwnedKey.parsePublic(records.get(0)),
              Certificate.parse(records.get(1)),
              OwnedKey.parsePrivate(records.get(2)),
              KeyText.number("the base", records.get(3)),
              KeyText.number("the modulus", records.get(4)));
      if (!info.signer.signed(info.key.publicPart().text(), info.certificate)) {
        throw new NinepException("its key is not the one that the signer signed");
      } else if (!info.key.signed("", info.key.sign("", new SplittableRandom()))) {
        // A wrong signature could give the key away. This one is thrown away, so any random will
        // do.
        throw new NinepException("its private key does not go with its public key");
      } else if (info.modulus.bitLength() < OwnedKey.LEAST_BITS) {
        throw new NinepException("its modulus is too short");
      }
      return info;
    } catch (NinepException e) {
      throw new NinepException(file + ": " + e.getMessage());
    }
  }
}
