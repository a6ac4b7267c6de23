/** The registry as the files of registry(4). */
@NullMarked
package org.ninep.registry.internal.tree;

import org.jspecify.annotations.NullMarked;
