package org.ninep.auth.internal.p9any;

import static org.ninep.auth.internal.p9any.FieldElement.ONE;
import static org.ninep.auth.internal.p9any.FieldElement.ZERO;

import java.util.Arrays;
import java.util.HexFormat;
import org.ninep.protocol.NinepException;

/**
 * A point of the curve Ed448, x² + y² = 1 + dx²y², in extended coordinates. The encoding and the
 * map onto the curve are those of Hamburg's paper on Decaf, which differ from RFC 9496's. Only
 * {@link #decode}, whose input is public, takes a time that depends on the values.
 */
record CurvePoint(FieldElement x, FieldElement y, FieldElement z, FieldElement t) {
  private static final FieldElement D = FieldElement.of(39081).negated();

  /** The least number that is not a square. */
  private static final FieldElement NON_SQUARE = FieldElement.of(7);

  private static final CurvePoint NEUTRAL = new CurvePoint(ZERO, ONE, ONE, ZERO);

  /** The generator that Ed448-Goldilocks was first published with. */
  static final CurvePoint BASE =
      affine(
          FieldElement.of(
              HexFormat.of()
                  .parseHex(
                      "297ea0ea2692ff1b4faff46098453a6a26adf733245f065c3c59d070"
                          + "9cecfa96147eaaf3932d94c63d96c170033f4ba0c7f0de840aed939f")),
          FieldElement.of(19));

  private static CurvePoint affine(FieldElement x, FieldElement y) {
    return new CurvePoint(x, y, ONE, x.times(y));
  }

  /** Maps 56 bytes of a hash to a point whose logarithm nobody knows, by Elligator 2. */
  static CurvePoint ofHash(byte[] hash) {
    FieldElement seed = FieldElement.of(hash);
    FieldElement r = NON_SQUARE.times(seed.squared());
    FieldElement k = ONE.minus(D.twice());
    FieldElement numerator = r.plus(ONE).times(k);
    FieldElement dr = D.times(r);
    FieldElement ratio = numerator.times(dr.plus(ONE).minus(D)).times(dr.minus(r).minus(D));
    FieldElement root = ratio.inverseRoot();
    int noRoot = root.squared().times(ratio).isSame(ONE.negated());
    FieldElement other = NON_SQUARE.times(seed).times(NON_SQUARE.times(ratio).inverseRoot());
    FieldElement e = root.orIf(noRoot, other);
    FieldElement signed = numerator.negatedIf(noRoot);
    // The point (s, t) lies on the Jacobi quartic from which the isogeny leads to this curve.
    FieldElement s = signed.times(e);
    FieldElement t = signed.times(r.minus(ONE)).times(k.times(e).squared()).negated().minus(ONE);
    FieldElement less = ONE.minus(s.squared());
    FieldElement more = ONE.plus(s.squared());
    return new CurvePoint(
        s.twice().times(t), less.times(more), more.times(t), s.twice().times(less));
  }

  /** Reads 56 bytes that {@link #encode} gave. */
  static CurvePoint decode(byte[] bytes) throws NinepException {
    FieldElement s = FieldElement.of(bytes);
    FieldElement z = ONE.plus(s.squared());
    FieldElement u = z.squared().minus(D.times(s.twice().squared()));
    FieldElement square = u.times(s.squared());
    FieldElement root = square.inverseRoot();
    // This refuses zero too, the neutral point, which no honest client sends.
    if (!Arrays.equals(s.toBytes(), bytes)
        || s.isNegative() == 1
        || root.squared().times(square).isSame(ONE) == 0) {
      throw new NinepException("the client's public key is not a point of the curve");
    }
    FieldElement v = root.negatedIf(u.times(root).isNegative());
    FieldElement w = v.times(s).times(ONE.twice().minus(z));
    return new CurvePoint(s.twice(), w.times(z), z, w.times(s.twice()));
  }

  /** Returns 56 bytes, which are the same for points that differ by one of small order. */
  byte[] encode() {
    FieldElement k = ONE.minus(D);
    FieldElement root = k.times(z.plus(y)).times(z.minus(y)).inverseRoot();
    FieldElement u = k.times(root);
    FieldElement r = root.negatedIf(u.twice().times(z).negated().isNegative());
    FieldElement s = u.times(r.times(z.times(x).minus(D.times(y).times(t))).plus(y));
    return s.negatedIf(s.isNegative()).toBytes();
  }

  /** Adds by the unified formula of Hisil, Wong, Carter and Dawson, which has no special cases. */
  CurvePoint plus(CurvePoint other) {
    FieldElement xx = x.times(other.x);
    FieldElement yy = y.times(other.y);
    FieldElement dtt = D.times(t).times(other.t);
    FieldElement zz = z.times(other.z);
    FieldElement e = x.plus(y).times(other.x.plus(other.y)).minus(xx).minus(yy);
    FieldElement f = zz.minus(dtt);
    FieldElement g = zz.plus(dtt);
    FieldElement h = yy.minus(xx);
    return new CurvePoint(e.times(f), g.times(h), f.times(g), e.times(h));
  }

  CurvePoint minus(CurvePoint other) {
    return plus(new CurvePoint(other.x.negated(), other.y, other.z, other.t.negated()));
  }

  /** Multiplies by a number, the most significant byte first. */
  CurvePoint times(byte[] scalar) {
    CurvePoint product = NEUTRAL;
    for (byte part : scalar) {
      for (int bit = Byte.SIZE - 1; bit >= 0; bit--) {
        product = product.plus(product);
        product = product.orIf((part >> bit) & 1, product.plus(this));
      }
    }
    return product;
  }

  private CurvePoint orIf(int condition, CurvePoint other) {
    return new CurvePoint(
        x.orIf(condition, other.x),
        y.orIf(condition, other.y),
        z.orIf(condition, other.z),
        t.orIf(condition, other.t));
  }
}
