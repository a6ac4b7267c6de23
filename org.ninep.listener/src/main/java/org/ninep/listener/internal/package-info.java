/** The components that put the name space together and serve it. */
@NullMarked
package org.ninep.listener.internal;

import org.jspecify.annotations.NullMarked;
