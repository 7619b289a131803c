package io.covey.internal.call;

import static java.util.Objects.requireNonNull;

import io.covey.rpc.RpcException;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * A call's arguments. They are encoded once and every attempt sends those bytes, so a caller that
 * changes an argument later does not change what a retry sends.
 */
public final class Arguments {
  private final MethodDescriptor method;
  private final @Nullable Object[] values;
  private final AtomicReference<byte @Nullable []> encoded = new AtomicReference<>();

  /** Takes over the array. */
  public Arguments(MethodDescriptor method, @Nullable Object[] values) {
    int expected = method.parameterTypes().size();
    if (values.length != expected) {
      throw new IllegalArgumentException(
          method.name() + " takes " + expected + " arguments, not " + values.length);
    }
    this.method = method;
    this.values = values;
  }

  public MethodDescriptor method() {
    return method;
  }

  /** The array itself, which must not be changed. */
  public @Nullable Object[] values() {
    return values;
  }

  /** The bytes to send, which must not be changed. The first encoding to finish stands. */
  public byte[] encoded(ArgumentCodec codec) {
    if (encoded.get() == null) {
      encoded.compareAndSet(null, codec.encode(method, values));
    }
    return requireNonNull(encoded.get());
  }

  /** Fixes the bytes now, before control returns to a caller whose call is still going on. */
  public void freeze(ArgumentCodec codec) {
    try {
      encoded(codec);
    } catch (RpcException unencodable) {
      // An attempt will meet the same failure and report it; a mock may never need the bytes.
    }
  }
}
