package io.covey.bench.fleet;

import java.io.IOException;

/** The registry of a {@link Fleet}. */
public abstract class RegistryServer {
  abstract String address();

  /** Starts what is down, and waits for it to serve. */
  public abstract void start();

  public abstract void stop();

  /** Whether it lists a provider with this port at the interface level. */
  abstract boolean lists(int port);

  /** Removes a dead provider without waiting for it to time out. */
  abstract void forget(int port);

  /** What a JVM needs to talk to it, given the framework's own class path. */
  String classPath(Contender contender) throws IOException {
    return contender.classPath();
  }
}
