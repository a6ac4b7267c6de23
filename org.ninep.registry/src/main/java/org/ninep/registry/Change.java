package org.ninep.registry;

/**
 * One step in the registry's history.
 *
 * @param version the registry's version after this change
 * @param kind what happened
 * @param service the whole service after the change; for a removal, as it last was
 */
public record Change(long version, Kind kind, Service service) {
  /** What can happen to a service. */
  public enum Kind {
    /** It was registered. */
    ADD,
    /** It was written to. */
    CHANGE,
    /** It left. */
    REMOVE
  }
}
