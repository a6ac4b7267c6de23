/**
 * Where the registry keeps its services. The registry holds an indexed copy and applies the rules;
 * a {@link org.ninep.registry.store.Store} decides the order of changes and makes them last.
 *
 * <p>This is not API: it shows the stored format, and may change in any release. It is exported
 * with a mandatory attribute, which only ninep's own ZooKeeper bundle gives.
 */
@Export(
    attribute = {"friend=org.ninep.registry.zookeeper", "mandatory:=friend"},
    substitution = Export.Substitution.NOIMPORT)
@Version("1.0.0")
@NullMarked
package org.ninep.registry.store;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
