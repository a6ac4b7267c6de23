/** Sockets on Netty: binding them, telling who connects, and carrying a session's bytes. */
@NullMarked
package org.ninep.listener.internal.socket;

import org.jspecify.annotations.NullMarked;
