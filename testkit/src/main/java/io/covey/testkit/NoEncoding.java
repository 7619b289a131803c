package io.covey.testkit;

import io.covey.internal.call.ArgumentCodec;
import io.covey.internal.call.MethodDescriptor;
import org.jspecify.annotations.Nullable;

/** Fake providers get the caller's own objects, so no bytes are needed. */
final class NoEncoding implements ArgumentCodec {
  @Override
  public byte[] encode(MethodDescriptor method, @Nullable Object[] arguments) {
    return new byte[0];
  }

  @Override
  public @Nullable Object[] decode(MethodDescriptor method, byte[] encoded) {
    throw new UnsupportedOperationException("Fake providers cannot be used with failback.store");
  }
}
