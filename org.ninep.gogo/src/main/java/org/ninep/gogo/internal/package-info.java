/** Runs a command once, in a process of its own, with no framework. */
@NullMarked
package org.ninep.gogo.internal;

import org.jspecify.annotations.NullMarked;
