/** The values that 9P servers and clients share: qids, stats, open modes and errors. */
@Export
@Version("1.1.0")
@NullMarked
package org.ninep.protocol;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
