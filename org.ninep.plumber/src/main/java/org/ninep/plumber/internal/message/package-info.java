/** The message format of plumb(7), kept as bytes so that what no rule changes passes unchanged. */
@NullMarked
package org.ninep.plumber.internal.message;

import org.jspecify.annotations.NullMarked;
