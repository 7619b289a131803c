package org.apache.dubbo.rpc.service;

import org.jspecify.annotations.Nullable;

/** Every reference can be cast to this, to test the way to a provider. */
public interface EchoService extends io.covey.rpc.EchoService {
  @Override
  @Nullable Object $echo(@Nullable Object message);
}
