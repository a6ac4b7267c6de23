/** The components that put the name space together and serve it. This bundle exports nothing. */
@NullMarked
package org.ninep.listener.internal;

import org.jspecify.annotations.NullMarked;
