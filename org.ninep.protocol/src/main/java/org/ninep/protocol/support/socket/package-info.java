/** What listening and dialling both need to know about the host's sockets. */
@NullMarked
package org.ninep.protocol.support.socket;

import org.jspecify.annotations.NullMarked;
