/** The commands. Each is a 9P client, and knows nothing of the shell that runs it. */
@NullMarked
package org.ninep.gogo.internal.command;

import org.jspecify.annotations.NullMarked;
