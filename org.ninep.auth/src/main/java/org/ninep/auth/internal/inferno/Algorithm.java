package org.ninep.auth.internal.inferno;

import static java.math.BigInteger.ONE;

import java.math.BigInteger;
import java.util.List;
import java.util.Locale;
import java.util.random.RandomGenerator;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.support.Printable;

/**
 * The kinds of key that Inferno's signers make. Both sign a bare digest, which the JDK's signatures
 * cannot. A private key is the numbers of its public key, and then its secrets.
 */
enum Algorithm {
  /**
   * The key is n, e, d, p, q, d mod p-1, d mod q-1, and 1/p mod q. A signature is one number.
   * Inferno's d is often negative and is then stored without its sign, so it cannot be used.
   */
  RSA(2, 6, 1) {
    @Override
    List<BigInteger> sign(List<BigInteger> key, BigInteger digest, RandomGenerator random) {
      BigInteger p = key.get(3);
      BigInteger q = key.get(4);
      BigInteger modP = digest.modPow(key.get(5), p);
      BigInteger modQ = digest.modPow(key.get(6), q);
      return List.of(modQ.subtract(modP).multiply(key.get(7)).mod(q).multiply(p).add(modP));
    }

    @Override
    boolean verifies(List<BigInteger> key, BigInteger digest, List<BigInteger> signature) {
      return signature.get(0).modPow(key.get(1), key.get(0)).equals(digest);
    }
  },

  /** The key is p, alpha, alpha to the power x, and x. A signature is r and s. */
  ELGAMAL(3, 1, 2) {
    @Override
    List<BigInteger> sign(List<BigInteger> key, BigInteger digest, RandomGenerator random) {
      BigInteger order = key.get(0).subtract(ONE);
      BigInteger k;
      do {
        k = below(order, random);
      } while (!k.gcd(order).equals(ONE));
      BigInteger r = key.get(1).modPow(k, key.get(0));
      BigInteger rest = digest.subtract(key.get(3).multiply(r));
      return List.of(r, rest.multiply(k.modInverse(order)).mod(order));
    }

    @Override
    boolean verifies(List<BigInteger> key, BigInteger digest, List<BigInteger> signature) {
      BigInteger p = key.get(0);
      BigInteger r = signature.get(0);
      BigInteger product = key.get(2).modPow(r, p).multiply(r.modPow(signature.get(1), p));
      return product.mod(p).equals(key.get(1).modPow(digest, p));
    }
  };

  final int publicNumbers;
  final int secretNumbers;
  final int signatureNumbers;

  Algorithm(int publicNumbers, int secretNumbers, int signatureNumbers) {
    this.publicNumbers = publicNumbers;
    this.secretNumbers = secretNumbers;
    this.signatureNumbers = signatureNumbers;
  }

  static Algorithm named(String name) throws NinepException {
    for (Algorithm algorithm : values()) {
      if (algorithm.word().equals(name)) {
        return algorithm;
      }
    }
    throw new NinepException(
        "keys of the kind " + Printable.excerpt(name) + " are not supported: use rsa or elgamal");
  }

  /** Returns a number below a limit, with no bias to speak of. */
  static BigInteger below(BigInteger limit, RandomGenerator random) {
    byte[] bytes = new byte[limit.bitLength() / Byte.SIZE + 16];
    random.nextBytes(bytes);
    return new BigInteger(1, bytes).mod(limit);
  }

  String word() {
    return name().toLowerCase(Locale.ROOT);
  }

  abstract List<BigInteger> sign(List<BigInteger> key, BigInteger digest, RandomGenerator random);

  /** Checks a signature whose numbers all lie between zero and the key's modulus. */
  abstract boolean verifies(List<BigInteger> key, BigInteger digest, List<BigInteger> signature);
}
