package io.covey.cluster;

import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.RpcException;
import io.covey.rpc.URL;
import java.util.List;

/**
 * The live list of a reference's providers. Thread-safe; reading it takes no lock.
 *
 * <p>Only Covey implements it: later releases may add methods.
 *
 * @param <T> the service interface
 */
public interface Directory<T> {
  /** The interface that the providers serve. */
  Class<T> getInterface();

  /** The consumer's URL with the settings in force, those from providers and rules included. */
  URL getUrl();

  /** The same as {@link #getUrl}, under Dubbo's other name for it. */
  default URL getConsumerUrl() {
    return getUrl();
  }

  /**
   * The providers that routing allows for this call; unmodifiable and never empty.
   *
   * @throws RpcException with code 4 if there is no provider, or 6 if routing leaves none
   */
  List<Invoker<T>> list(Invocation invocation);

  /** All providers, before routing; unmodifiable. */
  List<Invoker<T>> getAllInvokers();

  /** Whether any provider is available. */
  boolean isAvailable();

  /** Stops watching and lets go of the providers. Idempotent. */
  void destroy();
}
