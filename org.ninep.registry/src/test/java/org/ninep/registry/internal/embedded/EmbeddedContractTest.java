package org.ninep.registry.internal.embedded;

import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.ninep.registry.contract.StoreContract;
import org.ninep.registry.store.StoreProvider;

class EmbeddedContractTest extends StoreContract {
  @TempDir Path folder;

  /** With so few versions in reserve, every path through the store is taken. */
  @Override
  protected StoreProvider store() {
    return replica ->
        EmbeddedStore.open(folder, new Disk(), new EmbeddedStore.Pace(16, 0, 20), replica);
  }
}
