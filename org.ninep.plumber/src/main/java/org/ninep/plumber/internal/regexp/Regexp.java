package org.ninep.plumber.internal.regexp;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;
import org.ninep.plumber.internal.message.Text;
import org.ninep.protocol.NinepException;

/**
 * A regular expression that any number of threads may match. It keeps only its source for good: its
 * machines are built on first use, and again after the {@link MachineCache} has dropped them.
 */
public final class Regexp {
  private static final int MACHINE_BYTES = 512;
  private static final int BYTES_PER_CHARACTER = 112;

  private final String source;
  private final Text required;
  private final MachineCache cache;
  private volatile @Nullable Dfa forward;
  private volatile @Nullable Dfa backward;

  private Regexp(String source, Text required, MachineCache cache) {
    this.required = required;
    this.source = source;
    this.cache = cache;
  }

  /** Checks an expression's syntax, and that its groups nest no deeper than a limit. */
  public static Regexp compile(String source, int maxNesting, MachineCache cache)
      throws NinepException {
    return new Regexp(source, RequiredText.of(Parser.parse(source, maxNesting)), cache);
  }

  /** Returns a bound on the steps that matching a text may take, building the machines included. */
  public long cost(long length) {
    return (source.length() + 1L) * (length + 16);
  }

  /** Returns some text that every match holds. */
  public Text required() {
    return required;
  }

  /** Matches the whole of a text. */
  public @Nullable Match matchAll(Text text) {
    if (ruledOut(text)) {
      return null;
    }
    Dfa dfa = forward();
    boolean matches = dfa.furthest(text, 0, 0) == text.length();
    return matches ? Match.between(this, dfa.program, text, 0, text.length()) : null;
  }

  /** Finds the leftmost match that contains or abuts a position, taken as far as it goes. */
  public @Nullable Match matchAround(Text text, int point) {
    if (ruledOut(text)) {
      return null;
    }
    Dfa dfa = forward();
    int furthest = dfa.furthest(text, 0, point);
    return furthest < 0 ? null : new Match(this, dfa.program, text, point, furthest);
  }

  /**
   * Finds every match that begins at a position, and returns how many bytes it had to read.
   *
   * @param lengths is left with just the length of each
   */
  public int matchLengths(Text text, int from, BitSet lengths) {
    lengths.clear();
    return forward().lengths(text, from, lengths);
  }

  /** Returns a match that {@link #matchLengths} has found. */
  public Match matchKnown(Text text, int from, int to) {
    return Match.between(this, forward().program, text, from, to);
  }

  @Override
  public String toString() {
    return source;
  }

  void dropMachines() {
    forward = null;
    backward = null;
  }

  Dfa forward() {
    Dfa dfa = forward;
    if (dfa == null) {
      dfa = build(false);
      forward = dfa;
      cache.add(this, MACHINE_BYTES + BYTES_PER_CHARACTER * source.length());
    }
    return dfa;
  }

  Dfa backward() {
    Dfa dfa = backward;
    if (dfa == null) {
      dfa = build(true);
      backward = dfa;
      cache.add(this, MACHINE_BYTES + BYTES_PER_CHARACTER * source.length());
    }
    return dfa;
  }

  /** A machine that exists answers as quickly, so this only saves building one. */
  private boolean ruledOut(Text text) {
    return forward == null && text.indexOf(required, 0) < 0;
  }

  private Dfa build(boolean reversed) {
    try {
      return new Dfa(new Program(Parser.parse(source, Integer.MAX_VALUE), reversed), cache::grew);
    } catch (NinepException e) {
      throw new IllegalStateException("an expression that was checked no longer parses", e);
    }
  }
}
