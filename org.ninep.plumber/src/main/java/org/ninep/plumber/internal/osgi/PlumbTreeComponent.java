package org.ninep.plumber.internal.osgi;

import org.ninep.plumber.internal.core.Exchange;
import org.ninep.plumber.internal.tree.PlumbTree;
import org.ninep.protocol.support.Host;
import org.ninep.protocol.tree.FileTree;
import org.ninep.protocol.tree.TreeName;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Serves the plumber as {@code /plumb}. */
@Component(service = FileTree.class)
@TreeName("plumb")
public final class PlumbTreeComponent extends PlumbTree {
  @Activate
  public PlumbTreeComponent(@Reference Exchange exchange) {
    super(exchange, Host.user());
  }
}
