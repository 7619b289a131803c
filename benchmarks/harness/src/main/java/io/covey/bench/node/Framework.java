package io.covey.bench.node;

import java.util.Map;

/** An RPC framework, found by {@link java.util.ServiceLoader}. A JVM either serves or consumes. */
public interface Framework {
  /**
   * Exports and registers the service, and arranges that SIGTERM stops it in the framework's normal
   * way.
   *
   * @param settings the service's parameters, and {@code threads} for its port
   */
  void serve(String registry, int port, Echo service, Map<String, String> settings);

  /** Starts an application that calls. */
  References consume(String registry);

  /** Makes the references of one application. */
  interface References {
    Echo create(Map<String, String> settings);
  }
}
