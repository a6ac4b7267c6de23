package org.ninep.gogo.internal.shell;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.felix.service.command.CommandProcessor;
import org.apache.felix.service.command.CommandSession;
import org.apache.felix.service.command.CommandSessionListener;
import org.apache.felix.service.command.Function;
import org.jspecify.annotations.Nullable;
import org.ninep.gogo.internal.command.Commands;
import org.ninep.protocol.client.Client;
import org.ninep.protocol.client.Credentials;
import org.ninep.protocol.client.Dialer;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;

/**
 * Registers the commands with Gogo. Each is a service of its own, because a {@link Function} is not
 * told the name that it was called by.
 */
@Component(service = CommandSessionListener.class, immediate = true)
public final class ShellCommands implements CommandSessionListener {
  static final String SCOPE = "ninep";

  /** The command that completes names. The underscores keep it out of Gogo's own completions. */
  static final String COMPLETE = "__complete";

  private final GogoSessions sessions =
      new GogoSessions(
          new CurrentDialer(),
          FrameworkUtil.getBundle(ShellCommands.class).getVersion().toString());
  private final List<ServiceRegistration<?>> registrations = new ArrayList<>();

  /** Dynamic, so that the mount tables outlive a restart of the listener. */
  @Reference(cardinality = ReferenceCardinality.OPTIONAL, policy = ReferencePolicy.DYNAMIC)
  volatile @Nullable Dialer dialer;

  @Activate
  void activate(BundleContext context) {
    // In another product, such as Karaf, ours would hide that product's own version command.
    boolean ownServer = context.getProperty("ninep.home") != null;
    for (String name : Commands.IN_SHELL) {
      if (ownServer || !name.equals("version")) {
        register(context, name, sessions.command(name));
      }
    }
    register(context, COMPLETE, (session, arguments) -> sessions.complete(session));
  }

  private void register(BundleContext context, String name, Function command) {
    Map<String, String> properties =
        Map.of(CommandProcessor.COMMAND_SCOPE, SCOPE, CommandProcessor.COMMAND_FUNCTION, name);
    registrations.add(
        context.registerService(Function.class, command, FrameworkUtil.asDictionary(properties)));
  }

  @Deactivate
  void deactivate() {
    registrations.forEach(ServiceRegistration::unregister);
    sessions.close();
  }

  /** A shell runs its profile before its first prompt, so this comes in time for the first Tab. */
  @Override
  public void beforeExecute(CommandSession session, CharSequence command) {
    sessions.greet(session);
  }

  @Override
  public void afterExecute(CommandSession session, CharSequence command, Exception exception) {}

  /** The command may have been the one that started this bundle. */
  @Override
  public void afterExecute(CommandSession session, CharSequence command, Object result) {
    sessions.greet(session);
  }

  private final class CurrentDialer implements Dialer {
    @Override
    public Client local() throws IOException {
      Dialer current = dialer;
      if (current == null) {
        throw new IOException(
            "the bundle org.ninep.listener is not running; start it, or give --address");
      }
      return current.local();
    }

    @Override
    public Client dial(String address, Credentials credentials) throws IOException {
      // Another server can be reached from a container that serves nothing itself.
      return Objects.requireNonNullElse(dialer, Dialer.standard()).dial(address, credentials);
    }
  }
}
