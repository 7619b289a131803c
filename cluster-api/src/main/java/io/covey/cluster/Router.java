package io.covey.cluster;

import io.covey.extension.Activate;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.URL;
import java.util.List;

/**
 * Narrows the providers of a call. An extension, applied after the built-in routers when it has
 * {@link Activate} or is named in {@code router="..."}. It runs for every attempt, on many threads
 * at once, and must not block.
 */
public interface Router {
  /**
   * Returns those of the invokers that may take the call.
   *
   * @param invokers unmodifiable and not empty
   * @param url the consumer's URL
   */
  <T> List<Invoker<T>> route(List<Invoker<T>> invokers, URL url, Invocation invocation);

  /** Lower runs first. */
  default int getPriority() {
    return 0;
  }
}
