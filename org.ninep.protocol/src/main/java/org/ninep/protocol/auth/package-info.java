/** Mechanisms by which a client proves its name over an afid. */
@Export
@Version("1.1.0")
@NullMarked
package org.ninep.protocol.auth;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
