package org.ninep.registry.internal.catalog;

import org.jspecify.annotations.Nullable;

/**
 * One thing that happened to the catalog.
 *
 * @param number its place in this server's history, from 0
 * @param version the version that it made or, in a gap, one that was passed or reached
 * @param gap whether it stands for changes that are not known one by one
 * @param before the service before, unless it was added
 * @param after the service after, unless it left; both are null if only the version moved
 */
public record Step(
    long number, long version, boolean gap, @Nullable Entry before, @Nullable Entry after) {}
