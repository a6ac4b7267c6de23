/** The addresses of sam and acme, which plumbing rules write. Nothing here knows Eclipse. */
@NullMarked
package org.ninep.eclipse.internal.address;

import org.jspecify.annotations.NullMarked;
