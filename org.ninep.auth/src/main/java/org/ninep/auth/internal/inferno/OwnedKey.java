package org.ninep.auth.internal.inferno;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigInteger;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.List;
import java.util.random.RandomGenerator;
import org.ninep.protocol.NinepException;

/** A public or private key, with the name of its owner. The first number is its modulus. */
record OwnedKey(Algorithm algorithm, String owner, List<BigInteger> numbers) {
  /** The modulus must be larger than a digest. */
  static final int LEAST_BITS = 161;

  static OwnedKey parsePublic(String text) throws NinepException {
    return parse("a public key", text, false).publicPart();
  }

  static OwnedKey parsePrivate(String text) throws NinepException {
    return parse("a private key", text, true);
  }

  private static OwnedKey parse(String what, String text, boolean secret) throws NinepException {
    KeyText fields = KeyText.parse(what, text, 2);
    Algorithm algorithm = Algorithm.named(fields.words().get(0));
    if (fields.numbers().size()
        < algorithm.publicNumbers + (secret ? algorithm.secretNumbers : 0)) {
      throw new NinepException("not " + what);
    } else if (fields.numbers().get(0).bitLength() < LEAST_BITS) {
      throw new NinepException(what + " is too short to sign with");
    }
    return new OwnedKey(algorithm, fields.words().get(1), fields.numbers());
  }

  OwnedKey publicPart() {
    return new OwnedKey(algorithm, owner, numbers.subList(0, algorithm.publicNumbers));
  }

  String text() {
    return new KeyText(List.of(algorithm.word(), owner), numbers).text();
  }

  /** Signs with a private key, for ever. */
  Certificate sign(String text, RandomGenerator random) throws NinepException {
    BigInteger digest = digest(text, owner, 0);
    return new Certificate(algorithm, owner, 0, algorithm.sign(numbers, digest, random));
  }

  /** Returns whether this key made a certificate for a text, whether or not that has expired. */
  boolean signed(String text, Certificate certificate) throws NinepException {
    return certificate.algorithm() == algorithm
        && certificate.signature().stream().allMatch(n -> n.compareTo(numbers.get(0)) < 0)
        && algorithm.verifies(
            numbers,
            digest(text, certificate.signer(), certificate.expiry()),
            certificate.signature());
  }

  private static BigInteger digest(String text, String signer, long expiry) throws NinepException {
    try {
      byte[] signed = (text + signer + " " + expiry).getBytes(UTF_8);
      return new BigInteger(1, MessageDigest.getInstance("SHA-1").digest(signed));
    } catch (NoSuchAlgorithmException e) {
      throw new NinepException("this Java has no SHA-1", NinepException.EIO);
    }
  }

  /** Leaves out the numbers, which may be secret. */
  @Override
  public String toString() {
    return algorithm.word() + " key of " + owner;
  }
}
