package io.covey.registry;

import io.covey.rpc.ConfigurationException;
import io.covey.rpc.URL;
import java.util.concurrent.Executor;

/** Connects to one kind of registry. An extension, named after the protocol of its addresses. */
public interface RegistryFactory {
  /**
   * Connects. With {@code check=true}, the default, it waits for the connection for at most the
   * URL's {@code timeout}; otherwise it goes on connecting in the background.
   *
   * @param url the first server; {@code backup} lists the others of its ensemble
   * @param notifications runs listeners, one at a time and in order
   * @throws ConfigurationException if a setting is bad, or the check fails
   */
  Registry connect(URL url, Executor notifications);
}
