/**
 * What a file server implements. A {@link org.ninep.protocol.tree.FileTree} deals in nodes, users
 * and open handles; fids, tags, dialects, flush and permission bits are the session's work.
 */
@Export
@Version("1.1.0")
@NullMarked
package org.ninep.protocol.tree;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
