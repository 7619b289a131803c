package io.covey.integration;

import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(NetworkGuard.class)
@Tag("slow")
class ZooKeeperRegistryTest extends RegistryContract<EmbeddedZooKeeper> {
  @Override
  EmbeddedZooKeeper newServer() throws Exception {
    return new EmbeddedZooKeeper();
  }
}
