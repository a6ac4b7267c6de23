/** The rules of plumb(7), and how a message is matched against them. */
@NullMarked
package org.ninep.plumber.internal.rules;

import org.jspecify.annotations.NullMarked;
