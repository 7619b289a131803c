package io.covey.internal.call;

import io.covey.rpc.RpcException;
import org.jspecify.annotations.Nullable;

/** Turns a call's arguments into the bytes that every attempt sends, and back. Thread-safe. */
public interface ArgumentCodec {
  /**
   * Encodes the arguments.
   *
   * @throws RpcException futile to repeat, naming the class that cannot be sent
   */
  byte[] encode(MethodDescriptor method, @Nullable Object[] arguments);

  /**
   * Decodes what {@link #encode} made, in this process or an earlier one.
   *
   * @throws RpcException futile to repeat, naming the class that cannot be read
   */
  @Nullable Object[] decode(MethodDescriptor method, byte[] encoded);

  /**
   * The arguments as a provider would get them over the wire. One that cannot be sent stays as it
   * is.
   */
  default @Nullable Object[] copyArguments(MethodDescriptor method, @Nullable Object[] arguments) {
    return arguments;
  }

  /**
   * The method's result as its caller would get it over the wire, or the value itself if it cannot
   * be sent.
   */
  default @Nullable Object copyResult(MethodDescriptor method, Object value) {
    return value;
  }
}
