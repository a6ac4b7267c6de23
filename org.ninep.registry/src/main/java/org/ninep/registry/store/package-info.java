/**
 * Where the registry keeps its services. The registry holds an indexed copy and applies the rules;
 * a {@link org.ninep.registry.store.Store} decides the order of changes and makes them last.
 */
@Export
@Version("1.0.0")
@NullMarked
package org.ninep.registry.store;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
