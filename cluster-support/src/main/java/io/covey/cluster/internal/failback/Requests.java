package io.covey.cluster.internal.failback;

import io.covey.cluster.internal.failback.StoredCall.Request;
import io.covey.internal.call.ArgumentCodec;
import io.covey.internal.call.Arguments;
import io.covey.internal.call.CallScope;
import io.covey.internal.call.MethodDescriptor;
import io.covey.rpc.Invocation;
import io.covey.rpc.RpcException;
import java.util.HashMap;
import org.jspecify.annotations.Nullable;

/** Turns an invocation into what is stored of it, and back. */
final class Requests {
  private Requests() {}

  /** Throws an {@link RpcException} if the call cannot be encoded. */
  static Request of(Invocation call) {
    ArgumentCodec codec = call.scope().codec();
    var texts = new HashMap<String, String>();
    var others = new HashMap<String, byte[]>();
    call.getAttachments()
        .forEach(
            (key, value) -> {
              if (value instanceof String text) {
                texts.put(key, text);
              } else {
                others.put(key, codec.encode(MethodDescriptor.ECHO, new Object[] {value}));
              }
            });
    MethodDescriptor method = call.method();
    byte[] arguments = call.arguments().encoded(codec);
    return new Request(method.name(), method.parameterDescriptor(), arguments, texts, others);
  }

  /** Throws if the service's classes no longer fit the request. */
  static Invocation toInvocation(@Nullable Request request, CallScope scope) {
    if (request == null) {
      throw new IllegalArgumentException("its request was not stored");
    }
    MethodDescriptor method = scope.service().find(request.method(), request.parameterDescriptor());
    if (method == null) {
      throw new IllegalArgumentException(
          "%s has no method %s(%s)"
              .formatted(scope.service().name(), request.method(), request.parameterDescriptor()));
    }
    ArgumentCodec codec = scope.codec();
    var attachments = new HashMap<String, Object>(request.textAttachments());
    request
        .otherAttachments()
        .forEach(
            (key, bytes) -> {
              Object value = codec.decode(MethodDescriptor.ECHO, bytes)[0];
              if (value != null) {
                attachments.put(key, value);
              }
            });
    var arguments = new Arguments(method, codec.decode(method, request.arguments()));
    return new Invocation(scope, arguments, attachments);
  }
}
