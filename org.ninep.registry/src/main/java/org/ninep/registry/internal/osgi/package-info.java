/**
 * The registry's components.
 *
 * <p>{@code StoreChoice} says which store is configured, which lets that store's provider appear.
 * {@code RegistryComponent} opens it, and only then registers {@code RegistryCore}, on which the
 * tree, the Java service, the whiteboards and the imports depend.
 */
@NullMarked
package org.ninep.registry.internal.osgi;

import org.jspecify.annotations.NullMarked;
