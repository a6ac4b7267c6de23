/** The store of a registry that runs alone: a folder with a ledger and an H2 MVStore in it. */
@NullMarked
package org.ninep.registry.internal.embedded;

import org.jspecify.annotations.NullMarked;
