/** Plan 9's text formats: quoted words, attrdb(6), dial strings, and files as people save them. */
@Export
@Version("1.1.0")
@NullMarked
package org.ninep.protocol.text;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
