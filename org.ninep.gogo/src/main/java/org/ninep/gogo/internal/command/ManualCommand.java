package org.ninep.gogo.internal.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import org.ninep.gogo.internal.io.Invocation;
import org.ninep.gogo.internal.io.Launcher;
import org.ninep.gogo.internal.syntax.Arguments;
import org.ninep.gogo.internal.syntax.ManualPage;
import org.ninep.gogo.internal.syntax.Syntax;

/** Prints ninep(1). */
final class ManualCommand implements Subcommand {
  @Override
  public Syntax syntax() {
    return new Syntax("manual", "Print the manual page, for man -l - to show.");
  }

  @Override
  public void run(Invocation call, Arguments given) throws IOException {
    Launcher launcher = call.launcher();
    String page = ManualPage.of(launcher.version(), launcher.serverSyntax(), Commands.all());
    call.out().write(page.getBytes(UTF_8));
  }
}
