package org.ninep.plumber.internal.osgi;

import org.ninep.plumber.Message;
import org.ninep.plumber.Plumber;
import org.ninep.plumber.internal.core.Dispatch;
import org.ninep.plumber.internal.core.Exchange;
import org.ninep.plumber.internal.core.Explanation;
import org.ninep.plumber.internal.limits.Allowance;
import org.ninep.plumber.internal.message.Header;
import org.ninep.protocol.NinepException;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Serves the plumber to Java callers. */
@Component
public final class PlumberComponent implements Plumber {
  private final Exchange exchange;

  @Activate
  public PlumberComponent(@Reference Exchange exchange) {
    this.exchange = exchange;
  }

  @Override
  public void send(Message message) throws NinepException {
    try (Dispatch dispatch = new Dispatch(exchange, pack(message))) {
      dispatch.route();
      dispatch.dispose();
    }
  }

  @Override
  public String explain(Message message) throws NinepException {
    try (Allowance allowance = new Allowance(exchange.budget())) {
      return Explanation.of(exchange, pack(message), allowance, Explanation.Detail.FULL);
    }
  }

  private byte[] pack(Message message) throws NinepException {
    byte[] packed = message.pack();
    Header header = new Header();
    header.scan(packed, packed.length);
    exchange.settings().limits().checkMessage(header.length(), header.ndata());
    return packed;
  }
}
