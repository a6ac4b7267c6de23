/** TLS from PEM files, for both ends of a connection. */
@NullMarked
package org.ninep.listener.internal.tls;

import org.jspecify.annotations.NullMarked;
