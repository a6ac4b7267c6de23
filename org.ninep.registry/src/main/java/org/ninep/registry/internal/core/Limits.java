package org.ninep.registry.internal.core;

/**
 * How much the registry takes on. All but the first two are in bytes.
 *
 * @param services the number of services
 * @param servicesOfNone the number that the user {@code none} may own
 * @param name one name
 * @param description one service's line, or one write
 * @param memory the heap that all services take up, as estimated
 * @param memoryOfNone the part of it that {@code none} may have
 * @param snapshots what open snapshots keep alive
 * @param history what the latest changes keep alive
 */
public record Limits(
    int services,
    int servicesOfNone,
    int name,
    int description,
    long memory,
    long memoryOfNone,
    long snapshots,
    long history) {}
