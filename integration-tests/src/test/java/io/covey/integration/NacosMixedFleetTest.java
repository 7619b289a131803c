package io.covey.integration;

import java.io.IOException;

@NeedsNacos
class NacosMixedFleetTest extends MixedFleetContract {
  @Override
  RegistryServer newServer() throws IOException {
    return new NacosNamespace();
  }
}
