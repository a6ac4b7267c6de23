package org.ninep.registry.internal.catalog;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.ninep.protocol.text.Words;
import org.ninep.registry.Change;

/** One thing that happened to the catalog. Immutable but for its line, which it guards. */
public final class Step {
  private final long number;
  private final long version;
  private final boolean gap;
  private final @Nullable CatalogEntry before;
  private final @Nullable CatalogEntry after;
  private byte @Nullable [] line;

  Step(
      long number,
      long version,
      boolean gap,
      @Nullable CatalogEntry before,
      @Nullable CatalogEntry after) {
    this.number = number;
    this.version = version;
    this.gap = gap;
    this.before = before;
    this.after = after;
  }

  /** Returns its place in this server's history, from 0. */
  public long number() {
    return number;
  }

  /** Returns the version that it made or, in a gap, one that was passed or reached. */
  public long version() {
    return version;
  }

  /** Returns whether it stands for changes that are not known one by one. */
  public boolean gap() {
    return gap;
  }

  /** Returns the service before, unless it was added. */
  public @Nullable CatalogEntry before() {
    return before;
  }

  /** Returns the service after, unless it left. Both are null if only the version moved. */
  public @Nullable CatalogEntry after() {
    return after;
  }

  /** Returns what the step is to one who sees only what passes a filter; null if it is nothing. */
  public Change.@Nullable Kind kind(Filter filter) {
    boolean matched = before != null && filter.matches(before);
    if (after != null && filter.matches(after)) {
      return matched ? Change.Kind.CHANGE : Change.Kind.ADD;
    }
    return matched ? Change.Kind.REMOVE : null;
  }

  /** Returns the state that a change of a {@link #kind} shows. */
  public CatalogEntry shown(Change.Kind kind) {
    return requireNonNull(kind == Change.Kind.REMOVE ? before : after);
  }

  /** Returns its line of {@code .changes}, which all readers share and none may change. */
  public synchronized byte[] line() {
    if (line == null) {
      line = render();
    }
    return line;
  }

  private byte[] render() {
    if (after == null) {
      String name = Words.quote(requireNonNull(before).name());
      return (version + " remove " + name + "\n").getBytes(UTF_8);
    }
    byte[] head = (version + (before == null ? " add " : " change ")).getBytes(UTF_8);
    byte[] rest = after.line();
    byte[] whole = Arrays.copyOf(head, head.length + rest.length);
    System.arraycopy(rest, 0, whole, head.length, rest.length);
    return whole;
  }
}
