/** The programs that {@code regrun} starts: its child, and the child's health check. */
@NullMarked
package org.ninep.gogo.internal.process;

import org.jspecify.annotations.NullMarked;
