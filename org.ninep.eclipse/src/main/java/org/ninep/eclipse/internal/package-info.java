/** An Eclipse plug-in that is a client of the plumber. */
@NullMarked
package org.ninep.eclipse.internal;

import org.jspecify.annotations.NullMarked;
