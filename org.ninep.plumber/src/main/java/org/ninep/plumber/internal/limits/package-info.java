/** The plumber's limits, and the budget that all queued and half-written messages share. */
@NullMarked
package org.ninep.plumber.internal.limits;

import org.jspecify.annotations.NullMarked;
