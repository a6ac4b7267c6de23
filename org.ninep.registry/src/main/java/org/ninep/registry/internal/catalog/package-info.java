/** The registry's copy of its services: indexed, versioned, and cheap to take snapshots of. */
@NullMarked
package org.ninep.registry.internal.catalog;

import org.jspecify.annotations.NullMarked;
