package io.covey.integration;

import io.covey.Covey;
import io.covey.interop.Peer;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;

/** One registry and the applications around it. Its tests need the {@link NetworkGuard}. */
final class Fleet implements AutoCloseable {
  private final RegistryServer server;
  private final Deque<Runnable> stops = new ArrayDeque<>();

  Fleet() throws Exception {
    this(new EmbeddedZooKeeper());
  }

  Fleet(RegistryServer server) {
    this.server = server;
  }

  String registry() {
    return server.address();
  }

  /** Starts a Covey application, which finds the address to register as it would in production. */
  Peer covey(String application) {
    return covey(application, registry());
  }

  /** The same, with settings added to the address of {@link #registry}. */
  Peer covey(String application, String registry) {
    Covey covey = Covey.builder(application).registry(registry).port(0).build();
    stops.push(covey::close);
    return new CoveyPeer(covey);
  }

  /** Starts a Dubbo application. That takes seconds, so share it between tests. */
  DubboJvm dubbo(DubboVersion version, String application, String... jvmFlags) throws IOException {
    var jvm = new DubboJvm(version, application, registry(), jvmFlags);
    stops.push(jvm::close);
    return jvm;
  }

  @Override
  public void close() throws IOException {
    try (server) {
      stops.forEach(Runnable::run);
    }
  }
}
