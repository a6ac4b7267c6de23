/** A plain program, with no container, that is a client of the registry. */
@NullMarked
package org.example.watch;

import org.jspecify.annotations.NullMarked;
