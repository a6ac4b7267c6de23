package org.ninep.gogo.internal.io;

import org.ninep.gogo.internal.syntax.Syntax;

/** What the program that runs one-shot commands knows about the product. */
public interface Launcher {
  /** Returns the version, such as 1.1.0. */
  String version();

  /** Returns the server's command line. */
  Syntax serverSyntax();
}
