/** The network database, ndb(6): its files, its index and its IP networks. */
@NullMarked
package org.ninep.cs.internal.ndb;

import org.jspecify.annotations.NullMarked;
