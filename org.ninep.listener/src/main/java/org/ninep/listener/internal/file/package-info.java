/** Keeps what the listener has read from its files up to date. */
@NullMarked
package org.ninep.listener.internal.file;

import org.jspecify.annotations.NullMarked;
