package org.ninep.plumber.internal.core;

import java.nio.file.Path;
import org.ninep.plumber.internal.limits.PlumberLimits;

/**
 * What can be configured.
 *
 * @param plumbing the rules file; if empty, the first of the usual ones that exists
 * @param namespace where commands find the plumber's socket
 * @param verbose whether each routing decision is logged
 */
public record PlumberSettings(
    String plumbing, Path namespace, boolean verbose, PlumberLimits limits) {}
