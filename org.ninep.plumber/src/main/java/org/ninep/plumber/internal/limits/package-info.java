/** The plumber's limits, and what messages take of the budget that they share. */
@NullMarked
package org.ninep.plumber.internal.limits;

import org.jspecify.annotations.NullMarked;
