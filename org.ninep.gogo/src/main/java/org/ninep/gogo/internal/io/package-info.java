/** What a command runs in: its standard streams, its mount table and its connections. */
@NullMarked
package org.ninep.gogo.internal.io;

import org.jspecify.annotations.NullMarked;
