/** Certificates and keys, as both ends of a TLS connection read them. */
@NullMarked
package org.ninep.protocol.support.tls;

import org.jspecify.annotations.NullMarked;
