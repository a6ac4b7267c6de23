package org.ninep.auth.internal;

import java.io.IOException;
import java.util.function.Supplier;
import org.ninep.protocol.auth.Login;

/** A login that follows the configuration, so that its service stays registered through changes. */
abstract class CurrentLogin implements Login {
  private final Supplier<Login> current;

  CurrentLogin(Supplier<Login> current) {
    this.current = current;
  }

  @Override
  public boolean usesAfid() {
    return current.get().usesAfid();
  }

  @Override
  public byte[] greeting() {
    return current.get().greeting();
  }

  @Override
  public byte[] refusal() {
    return current.get().refusal();
  }

  @Override
  public Attempt begin(String claim) throws IOException {
    return current.get().begin(claim);
  }
}
