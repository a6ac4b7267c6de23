/** The programs behind {@code bin/ninep}. They run on the class path, outside the framework. */
@NullMarked
package org.ninep.launch;

import org.jspecify.annotations.NullMarked;
