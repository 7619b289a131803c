package io.covey.rpc;

import org.jspecify.annotations.Nullable;

/** Every reference can be cast to this, to test the way to a provider without running anything. */
public interface EchoService {
  /** Returns the message as the provider received it. */
  @Nullable Object $echo(@Nullable Object message);
}
