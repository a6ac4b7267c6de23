/**
 * Command lines. A {@link org.ninep.gogo.internal.syntax.Syntax} is a command's one definition: the
 * parser, the help, the completion scripts and the manual page are all made from it.
 *
 * <p>A person waits for each one-shot command, and a library that reflects over annotations takes
 * longer to start than the JVM does. So defining and parsing a correct line use no reflection,
 * lambda, stream or regular expression.
 */
@NullMarked
package org.ninep.gogo.internal.syntax;

import org.jspecify.annotations.NullMarked;
