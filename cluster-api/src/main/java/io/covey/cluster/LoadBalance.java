package io.covey.cluster;

import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.URL;
import java.util.List;

/**
 * Picks one provider. An extension, chosen by {@code loadbalance="name"}. One instance serves all
 * references, on many threads at once, and must not block.
 */
public interface LoadBalance {
  /**
   * Returns one of the invokers. If that one is down or was tried already, it is asked again with
   * fewer.
   *
   * @param invokers unmodifiable and not empty
   * @param url the consumer's URL
   */
  <T> Invoker<T> select(List<Invoker<T>> invokers, URL url, Invocation invocation);
}
