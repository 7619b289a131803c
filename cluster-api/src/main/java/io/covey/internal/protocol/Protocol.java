package io.covey.internal.protocol;

import io.covey.internal.call.ArgumentCodec;
import io.covey.internal.call.CallScope;
import io.covey.internal.call.ServiceDescriptor;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.URL;

/** A wire: it connects to providers and listens for consumers. Thread-safe. */
public interface Protocol extends AutoCloseable {
  /** The codec for the {@link CallScope} of a reference to this service. */
  ArgumentCodec codec(ServiceDescriptor<?> service);

  /**
   * An invoker for one provider. It shares a connection with all others for that address, and
   * starts connecting without waiting for it.
   *
   * @param url the provider's address, path, {@code group}, {@code version} and {@code token}, with
   *     connection settings such as {@code heartbeat} and {@code payload} as they apply
   * @throws ConfigurationException if the URL has a bad setting or offers no usable serialization
   */
  <T> RemoteInvoker<T> refer(ServiceDescriptor<T> service, URL url);

  /**
   * Binds a server.
   *
   * @param url the host and port to bind, 0 for any free port, with the server's settings
   * @throws ConfigurationException if a setting is bad or the port cannot be bound
   */
  Server listen(URL url);

  /** Closes all connections and servers, fails what is pending, and ends its threads. */
  @Override
  void close();
}
