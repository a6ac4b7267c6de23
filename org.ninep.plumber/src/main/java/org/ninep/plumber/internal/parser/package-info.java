/** Reads rules: their text, the files that they include, and the rules that are built in. */
@NullMarked
package org.ninep.plumber.internal.parser;

import org.jspecify.annotations.NullMarked;
