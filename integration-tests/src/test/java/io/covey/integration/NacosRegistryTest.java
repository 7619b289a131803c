package io.covey.integration;

import java.io.IOException;

@NeedsNacos
class NacosRegistryTest extends RegistryContract<NacosNamespace> {
  @Override
  NacosNamespace newServer() throws IOException {
    return new NacosNamespace();
  }

  /** Nacos lists the keys of its config store only to a login. */
  @Override
  String operatorsAddress() {
    return server.address() + NacosServer.LOGIN;
  }
}
