package io.covey.registry;

import io.covey.rpc.ConfigurationException;
import io.covey.rpc.URL;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;

/**
 * Connects to one kind of registry. An extension, named after the protocol of its addresses. Must
 * be thread-safe.
 */
public interface RegistryFactory {
  /**
   * Connects. With {@code check=true}, the default, it waits for the connection for at most the
   * URL's {@code timeout}; otherwise it goes on connecting in the background.
   *
   * @param url the first server; {@code backup} lists the others of its ensemble
   * @throws ConfigurationException if a setting is bad, or the check fails
   */
  Registry connect(URL url, Context context);

  /**
   * What Covey provides to a registry. Thread-safe. Only Covey implements it: later releases may
   * add methods.
   */
  interface Context {
    /** Runs listeners, one at a time and in order. */
    Executor notifications();

    /**
     * Asks an instance, once and without blocking, which services a revision stands for. The future
     * fails if the instance does not answer in time, or does not know the revision.
     *
     * @param metadataService the URL of the instance's metadata service
     * @return a URL for each service, with a port only if the service names its own
     */
    CompletableFuture<List<URL>> servicesOf(URL metadataService, String revision);
  }
}
