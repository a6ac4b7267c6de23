package org.ninep.gogo.internal.command;

import java.io.IOException;
import org.ninep.gogo.internal.io.Invocation;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.client.Remote;

/** Says on standard error when a command that waits loses its server, and when it has one again. */
class OutageReport implements Remote.Observer {
  private final Invocation call;
  private final String sequel;
  private volatile boolean cutOff;

  OutageReport(Invocation call) {
    this(call, "; trying again");
  }

  /** Ends each report with what happens next. */
  OutageReport(Invocation call, String sequel) {
    this.call = call;
    this.sequel = sequel;
  }

  @Override
  public void cutOff(IOException cause) {
    cutOff = true;
    call.warn(NinepException.from(cause).getMessage() + sequel);
  }

  @Override
  public void connected(String address) {
    if (cutOff) {
      call.warn("connected to " + address);
    }
    cutOff = false;
  }
}
