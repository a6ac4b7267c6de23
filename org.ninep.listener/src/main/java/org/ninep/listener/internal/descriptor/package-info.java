/** The pipes that plan9port's Topenfd hands to a client on a Unix socket. */
@NullMarked
package org.ninep.listener.internal.descriptor;

import org.jspecify.annotations.NullMarked;
