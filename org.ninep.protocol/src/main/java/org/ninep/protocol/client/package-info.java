/** A 9P client that any number of threads can share, over any transport or within one process. */
@Export
@Version("1.1.0")
@NullMarked
package org.ninep.protocol.client;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
