/**
 * The client's end of a connection, on the JDK's blocking sockets, which start faster than Netty.
 */
@NullMarked
package org.ninep.listener.internal.dial;

import org.jspecify.annotations.NullMarked;
