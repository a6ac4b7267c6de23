/**
 * The regular expressions of regexp(7), matched in time linear in the text.
 *
 * <p>{@code Parser} gives a tree, and {@code Program} turns it into a Thompson machine. {@code Dfa}
 * decides whether and where it matches. Groups are found only when asked for, by {@code
 * Backtracker} in a short match and by {@code PikeVm} in a long one.
 */
@NullMarked
package org.ninep.plumber.internal.regexp;

import org.jspecify.annotations.NullMarked;
