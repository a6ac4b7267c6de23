/** Serves file trees on sockets from a plain Java program, with no OSGi framework. */
@Export
@Version("1.1.0")
@NullMarked
package org.ninep.listener;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
