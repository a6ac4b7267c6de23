/** Joins the workbench to a running plumber: the port {@code edit} in, the Plumb command out. */
@NullMarked
package org.ninep.eclipse.internal;

import org.jspecify.annotations.NullMarked;
