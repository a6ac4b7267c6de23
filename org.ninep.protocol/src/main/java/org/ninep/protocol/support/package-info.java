/**
 * Small parts that several of ninep's bundles need and that are promised to nobody. The package is
 * not exported: Bnd copies it into each bundle that uses it, so its types never cross bundles.
 */
@NullMarked
package org.ninep.protocol.support;

import org.jspecify.annotations.NullMarked;
