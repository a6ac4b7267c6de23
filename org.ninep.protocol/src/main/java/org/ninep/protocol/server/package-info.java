/**
 * The server's side of 9P, with no sockets in it. A {@link org.ninep.protocol.server.Server} is a
 * name space of file trees, and a {@link org.ninep.protocol.server.Session} serves it to one
 * client.
 */
@Export
@Version("1.1.0")
@NullMarked
package org.ninep.protocol.server;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
