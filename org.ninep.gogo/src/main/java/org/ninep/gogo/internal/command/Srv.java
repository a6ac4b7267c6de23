package org.ninep.gogo.internal.command;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.List;
import org.ninep.gogo.internal.io.Invocation;
import org.ninep.gogo.internal.syntax.Arguments;
import org.ninep.gogo.internal.syntax.Operand;
import org.ninep.gogo.internal.syntax.Option;
import org.ninep.gogo.internal.syntax.Syntax;
import org.ninep.protocol.client.Relay;
import org.ninep.protocol.client.Remote;
import org.ninep.protocol.support.Threads;
import org.ninep.protocol.support.socket.SocketFile;

/** Posts a remote server as a local socket, as Plan 9's srv(4) does. */
final class Srv implements Subcommand {
  private static final Option ANAME =
      Option.valued("-A", "ANAME", "Post only this tree, such as registry or plumb.");
  private static final Operand ADDRESS =
      Operand.word("ADDRESS", "The server: HOST:PORT, or a dial string such as tls!HOST!PORT.");
  private static final Operand NAME =
      Operand.word("NAME", "The socket's name in the name space folder, or its path.");

  @Override
  public Syntax syntax() {
    return new Syntax("srv", "Log in to a server, and offer it on a private local socket.")
        .explain(
            "Any 9P client can use the socket, and is the user that srv logged in as. It stays"
                + " until srv is ended.")
        .with(ANAME, ServerOptions.NAMESPACE, ADDRESS, NAME)
        .with(LoginOptions.GROUP);
  }

  @Override
  public void run(Invocation call, Arguments given) throws IOException {
    String name = given.value(NAME);
    List<String> address = List.of(given.value(ADDRESS));
    Remote remote = call.remote(LoginOptions.source(call, given, address, given.value(ANAME, "")));
    remote = remote.withObserver(new OutageReport(call, ""));
    Relay relay;
    if (name.contains("/")) {
      relay = Relay.post(remote, call.file(name));
    } else if (call.namespace().isEmpty()) {
      relay = Relay.post(remote, name);
    } else {
      relay = Relay.post(remote, SocketFile.makeFolder(call.namespace()).resolve(name));
    }
    call.closeAtEnd(relay);
    Runtime.getRuntime().addShutdownHook(Threads.named("srv-shutdown").newThread(relay::close));
    call.warn("posted " + relay.socket());
    try {
      relay.await();
    } catch (InterruptedException e) {
      throw new InterruptedIOException();
    }
  }
}
