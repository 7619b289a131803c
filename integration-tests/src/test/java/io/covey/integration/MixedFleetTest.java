package io.covey.integration;

import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(NetworkGuard.class)
@Tag("slow")
class MixedFleetTest extends MixedFleetContract {
  @Override
  RegistryServer newServer() throws Exception {
    return new EmbeddedZooKeeper();
  }
}
