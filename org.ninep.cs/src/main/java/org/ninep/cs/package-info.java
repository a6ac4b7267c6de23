/**
 * The connection server, cs(8), for other bundles: call {@link org.ninep.cs.ConnectionServer} to
 * translate an address, or register an {@link org.ninep.cs.AddressSource} to teach it host names.
 * Any other program uses {@link org.ninep.cs.RemoteConnectionServer}.
 */
@Export
@Version("1.1.0")
@NullMarked
package org.ninep.cs;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
