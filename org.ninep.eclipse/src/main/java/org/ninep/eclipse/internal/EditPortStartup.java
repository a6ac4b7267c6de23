package org.ninep.eclipse.internal;

import org.eclipse.ui.IStartup;
import org.eclipse.ui.IWorkbench;
import org.eclipse.ui.IWorkbenchListener;
import org.eclipse.ui.PlatformUI;
import org.ninep.plumber.RemotePlumber;
import org.ninep.protocol.NinepException;
import org.ninep.protocol.client.Remote;

/** Reads the port {@code edit} for as long as the workbench runs, whenever there is a plumber. */
public final class EditPortStartup implements IStartup {
  @Override
  public void earlyStartup() {
    IWorkbench workbench = PlatformUI.getWorkbench();
    // To have no plumber is normal, so being cut off is not reported.
    RemotePlumber plumber = new RemotePlumber(Remote.local().withObserver(cause -> {}));
    workbench.addWorkbenchListener(
        new IWorkbenchListener() {
          @Override
          public boolean preShutdown(IWorkbench closing, boolean forced) {
            return true;
          }

          @Override
          public void postShutdown(IWorkbench closed) {
            plumber.close();
          }
        });
    try {
      var unused = plumber.listen("edit", new EditPort(workbench));
    } catch (NinepException e) {
      throw new IllegalStateException("edit was refused as the name of a port", e);
    }
  }
}
