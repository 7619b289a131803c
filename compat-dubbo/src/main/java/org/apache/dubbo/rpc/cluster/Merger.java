package org.apache.dubbo.rpc.cluster;

import org.jspecify.annotations.Nullable;

/**
 * Makes one value of the answers of several groups.
 *
 * @param <T> the type that the method returns
 */
public interface Merger<T> extends io.covey.cluster.Merger<T> {
  @Override
  @SuppressWarnings("unchecked") // Dubbo's signature.
  @Nullable T merge(@Nullable T... items);
}
