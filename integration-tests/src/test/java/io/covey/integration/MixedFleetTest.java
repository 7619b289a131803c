package io.covey.integration;

import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(NetworkGuard.class)
class MixedFleetTest extends MixedFleetContract {
  @Override
  RegistryServer newServer() throws Exception {
    return new EmbeddedZooKeeper();
  }
}
