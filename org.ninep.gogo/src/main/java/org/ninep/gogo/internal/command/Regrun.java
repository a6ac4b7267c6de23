package org.ninep.gogo.internal.command;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.ninep.gogo.internal.io.Invocation;
import org.ninep.gogo.internal.io.StandardTree;
import org.ninep.gogo.internal.process.ChildProcess;
import org.ninep.gogo.internal.process.HealthCheck;
import org.ninep.gogo.internal.syntax.Arguments;
import org.ninep.gogo.internal.syntax.LineParser;
import org.ninep.gogo.internal.syntax.Operand;
import org.ninep.gogo.internal.syntax.Option;
import org.ninep.gogo.internal.syntax.Syntax;
import org.ninep.gogo.internal.syntax.UsageException;
import org.ninep.protocol.client.Remote;
import org.ninep.registry.RegistryFiles;
import org.ninep.registry.RemoteRegistry;

/** Runs a program, and keeps a service listed while it lives and is well. */
final class Regrun implements Subcommand {
  private static final Option CHECK =
      Option.valued(
          "--check", "CHECK", "List the service only while this command, run by sh, succeeds.");
  private static final Option EVERY =
      Option.valued("--every", "SECONDS", "The time between checks; the default is 5.");
  private static final Operand NAME =
      Operand.word("NAME", "The service's name, often its dial string.");
  private static final Operand PAIRS = Operand.pairs("Its attributes.").optional();
  private static final Operand PROGRAM = Operand.command("The program, and its arguments.");

  @Override
  public Syntax syntax() {
    return ServerOptions.syntax("regrun", "Run a program, and list a service while it runs.")
        .explain(
            "The program gets this command's input, output and signals, and gives it its exit"
                + " status. It runs whether or not the server does, and is listed again after a"
                + " restart of the server.")
        .with(CHECK, EVERY, NAME, PAIRS, PROGRAM);
  }

  @Override
  public void run(Invocation call, Arguments given) throws IOException {
    String check = given.find(CHECK);
    Duration every = given.seconds(EVERY, Duration.ofSeconds(5));
    if (given.has(EVERY) && (check == null || every.isZero())) {
      throw new UsageException("--every needs --check, and a time above 0");
    }
    String name = given.value(NAME);
    Map<String, String> attributes = RegistryAccess.attributes(given.values(PAIRS));
    RegistryFiles.check(name, given.values(PAIRS));
    Remote remote = ServerOptions.remote(call, given, StandardTree.REGISTRY);
    RemoteRegistry registry =
        call.closeAtEnd(new RemoteRegistry(remote.withObserver(new OutageReport(call))));
    SupervisedService listing =
        call.closeAtEnd(new SupervisedService(call, registry, name, attributes));
    Path directory = call.console().directory();
    try {
      ChildProcess child = ChildProcess.start(given.values(PROGRAM), directory);
      if (check == null) {
        listing.passed(false);
      } else {
        call.closeAtEnd(new HealthCheck(check, every, directory, listing));
      }
      call.exitWith(child.await());
    } catch (ChildProcess.NotStarted e) {
      call.warn(String.valueOf(e.getMessage()));
      call.exitWith(e.status());
    }
  }

  @Override
  public Collection<String> complete(Invocation call, LineParser line, String start)
      throws IOException {
    return NAME.equals(line.expected()) ? List.of() : RegistryAccess.complete(call, line, start);
  }
}
