package org.ninep.auth.internal;

import org.ninep.protocol.auth.Login;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Offers the login of {@code p9any!} addresses. */
@Component(service = Login.class, property = Login.NETWORK + "=p9any")
public final class P9anyComponent extends CurrentLogin {
  /** Starts once the files have been checked. */
  @Activate
  public P9anyComponent(@Reference Logins logins) {
    super(logins::p9any);
  }
}
