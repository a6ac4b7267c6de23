package org.ninep.launch.deployed;

import java.util.concurrent.Semaphore;
import org.osgi.framework.BundleActivator;
import org.osgi.framework.BundleContext;

/** An activator that does what its bundle is called: {@code throws}, or {@code never.stops}. */
public final class Faulty implements BundleActivator {
  @Override
  public void start(BundleContext context) {
    if (context.getBundle().getSymbolicName().equals("throws")) {
      throw new IllegalStateException("out of order");
    }
  }

  @Override
  public void stop(BundleContext context) {
    new Semaphore(0).acquireUninterruptibly();
  }
}
