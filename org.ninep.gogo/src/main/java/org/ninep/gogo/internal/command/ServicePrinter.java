package org.ninep.gogo.internal.command;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.function.Consumer;
import org.ninep.gogo.internal.io.Invocation;
import org.ninep.gogo.internal.io.JsonLine;
import org.ninep.gogo.internal.io.StandardOutput;
import org.ninep.gogo.internal.syntax.Arguments;
import org.ninep.gogo.internal.syntax.Option;
import org.ninep.registry.Service;

/** Prints services as the options of {@code regquery} and {@code regwait} ask. */
final class ServicePrinter implements Consumer<Service> {
  static final Option NAMES = Option.flag("-n", "Print only the names.");

  private final StandardOutput out;
  private final boolean json;
  private final boolean namesOnly;

  ServicePrinter(Invocation call, Arguments given) {
    this.out = call.out();
    this.json = given.has(Subcommand.JSON);
    this.namesOnly = given.has(NAMES);
  }

  @Override
  public void accept(Service service) {
    try {
      if (!json) {
        out.line(namesOnly ? service.name() : service.line());
      } else if (namesOnly) {
        out.json(JsonLine.object("name", service.name()));
      } else {
        out.json(JsonLine.object("name", service.name(), "attributes", service.attributes()));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
