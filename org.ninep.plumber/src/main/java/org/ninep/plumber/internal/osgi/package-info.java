/** The components that put the plumber into a framework. */
@NullMarked
package org.ninep.plumber.internal.osgi;

import org.jspecify.annotations.NullMarked;
