/**
 * Inferno's registry(4) for other bundles. Use the {@link org.ninep.registry.Registry} service,
 * advertise any service with {@link org.ninep.registry.RegistryEntry}, or follow changes with a
 * {@link org.ninep.registry.RegistryListener}. Any other program uses {@link
 * org.ninep.registry.RemoteRegistry}.
 */
@Export
@Version("1.1.0")
@NullMarked
package org.ninep.registry;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
