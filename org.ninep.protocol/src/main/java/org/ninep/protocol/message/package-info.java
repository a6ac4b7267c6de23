/** The messages of intro(5) and their bytes, in 9P2000, 9P2000.u and 9P2000.L. Not exported. */
@NullMarked
package org.ninep.protocol.message;

import org.jspecify.annotations.NullMarked;
