/** Puts the commands in Gogo, with help and completion. */
@NullMarked
package org.ninep.gogo.internal.shell;

import org.jspecify.annotations.NullMarked;
