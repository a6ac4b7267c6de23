/**
 * The store of a registry that runs alone: a folder with a ledger and a checksummed log in it.
 *
 * <p>Bytes that were acknowledged are never changed. A commit goes after them, and a file that
 * replaces another gets its name only once it is on disk. So a crash can spoil only the commit that
 * was under way, and anything else that fails its checksum is damage.
 */
@NullMarked
package org.ninep.registry.internal.embedded;

import org.jspecify.annotations.NullMarked;
