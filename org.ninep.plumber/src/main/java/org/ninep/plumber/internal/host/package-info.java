/** What rules do to the machine: look at its files and start its programs. */
@NullMarked
package org.ninep.plumber.internal.host;

import org.jspecify.annotations.NullMarked;
