package org.ninep.auth.internal.p9any;

import java.math.BigInteger;
import org.bouncycastle.math.ec.rfc7748.X448Field;

/**
 * A number modulo 2<sup>448</sup> - 2<sup>224</sup> - 1. It is immutable, and no method's time
 * depends on its value. So conditions are the numbers 0 and 1, on which nothing branches.
 */
final class FieldElement {
  static final int BYTES = 56;
  static final FieldElement ZERO = of(0);
  static final FieldElement ONE = of(1);

  /** A quarter of the modulus less 3. */
  private static final BigInteger ROOT_EXPONENT =
      BigInteger.TWO.pow(446).subtract(BigInteger.TWO.pow(222)).subtract(BigInteger.ONE);

  private final int[] limbs = X448Field.create();

  private FieldElement() {}

  /** Returns a small number that is not negative. */
  static FieldElement of(int small) {
    FieldElement element = new FieldElement();
    element.limbs[0] = small;
    return element;
  }

  /** Reads 56 bytes, the most significant first. */
  static FieldElement of(byte[] bytes) {
    FieldElement element = new FieldElement();
    X448Field.decode448(reversed(bytes), element.limbs);
    return element;
  }

  /** Returns 56 bytes, the most significant first. */
  byte[] toBytes() {
    byte[] bytes = new byte[BYTES];
    X448Field.encode(normal(), bytes, 0);
    return reversed(bytes);
  }

  FieldElement plus(FieldElement other) {
    FieldElement sum = new FieldElement();
    X448Field.add(limbs, other.limbs, sum.limbs);
    X448Field.carry(sum.limbs);
    return sum;
  }

  FieldElement minus(FieldElement other) {
    FieldElement difference = new FieldElement();
    X448Field.sub(limbs, other.limbs, difference.limbs);
    return difference;
  }

  FieldElement times(FieldElement other) {
    FieldElement product = new FieldElement();
    X448Field.mul(limbs, other.limbs, product.limbs);
    return product;
  }

  FieldElement twice() {
    return plus(this);
  }

  FieldElement squared() {
    return times(this);
  }

  FieldElement negated() {
    return ZERO.minus(this);
  }

  /** Returns one over the square root, if this is a square other than zero. */
  FieldElement inverseRoot() {
    FieldElement power = ONE;
    for (int bit = ROOT_EXPONENT.bitLength() - 1; bit >= 0; bit--) {
      power = ROOT_EXPONENT.testBit(bit) ? power.squared().times(this) : power.squared();
    }
    return power;
  }

  /** Returns 1 if this is in the upper half of the field. Doubling those makes them odd. */
  int isNegative() {
    return twice().normal()[0] & 1;
  }

  /** Returns 1 if the two are the same number. */
  int isSame(FieldElement other) {
    return X448Field.areEqual(normal(), other.normal()) & 1;
  }

  /** Returns {@code other} if the condition is 1, and this if it is 0. */
  FieldElement orIf(int condition, FieldElement other) {
    FieldElement choice = new FieldElement();
    X448Field.copy(limbs, 0, choice.limbs, 0);
    X448Field.cmov(-condition, other.limbs, 0, choice.limbs, 0);
    return choice;
  }

  FieldElement negatedIf(int condition) {
    return orIf(condition, negated());
  }

  private int[] normal() {
    int[] copy = limbs.clone();
    X448Field.normalize(copy);
    return copy;
  }

  private static byte[] reversed(byte[] bytes) {
    byte[] reversed = new byte[BYTES];
    for (int i = 0; i < BYTES; i++) {
      reversed[i] = bytes[BYTES - 1 - i];
    }
    return reversed;
  }
}
