package org.ninep.auth.internal;

import org.ninep.protocol.auth.Login;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Offers the login of {@code inferno!} addresses. */
@Component(service = Login.class, property = Login.NETWORK + "=inferno")
public final class InfernoComponent extends CurrentLogin {
  /** Starts once the files have been checked. */
  @Activate
  public InfernoComponent(@Reference Logins logins) {
    super(logins::inferno);
  }
}
