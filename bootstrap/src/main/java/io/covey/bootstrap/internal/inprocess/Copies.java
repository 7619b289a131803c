package io.covey.bootstrap.internal.inprocess;

import io.covey.internal.call.Arguments;
import io.covey.internal.call.MethodDescriptor;
import io.covey.internal.reflect.Types;
import io.covey.rpc.Invocation;
import io.covey.rpc.Result;
import java.util.Arrays;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Gives each side of a call in process objects of its own, as the wire would. What cannot be
 * serialized is passed as it is.
 */
final class Copies {
  private static final Set<Class<?>> BOXES =
      Types.PRIMITIVES.stream().map(Types::boxed).collect(Collectors.toUnmodifiableSet());

  private Copies() {}

  static Arguments ofArguments(Invocation call) {
    MethodDescriptor method = call.method();
    @Nullable Object[] values = call.arguments().values();
    if (Arrays.stream(values).allMatch(Copies::isImmutable)) {
      return call.arguments();
    }
    return new Arguments(method, call.scope().codec().copyArguments(method, values));
  }

  /** An exception is passed as it is, as in Dubbo. */
  static Result ofResult(Invocation call, Result result) {
    Object value = result.getValue();
    return value == null || isImmutable(value)
        ? result
        : Result.of(call.scope().codec().copyResult(call.method(), value))
            .withAttachments(result.getAttachments());
  }

  private static boolean isImmutable(@Nullable Object value) {
    return value == null
        || value instanceof String
        || value instanceof Enum
        || BOXES.contains(value.getClass());
  }
}
