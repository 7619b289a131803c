package io.covey.testkit;

import io.covey.internal.call.Arguments;
import io.covey.internal.call.CallContext;
import io.covey.internal.call.CallScope;
import io.covey.internal.call.MethodDescriptor;
import io.covey.internal.call.ServiceDescriptor;
import io.covey.rpc.Invocation;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Makes the calls that a test gives to an extension. Like a real call, each takes the attachments
 * that are set in {@code RpcContext}. Add others with {@link Invocation#withAttachment}.
 */
public final class Invocations {
  private Invocations() {}

  /**
   * A call of the method that has this name and takes these arguments.
   *
   * @throws IllegalArgumentException if no method fits, or several do
   */
  public static Invocation of(Class<?> service, String method, @Nullable Object... arguments) {
    ServiceDescriptor<?> descriptor = ServiceDescriptor.of(service);
    List<MethodDescriptor> fitting =
        descriptor.methods().stream()
            .filter(each -> each.name().equals(method) && takes(each, arguments))
            .toList();
    if (fitting.size() != 1) {
      throw new IllegalArgumentException(
          fitting.isEmpty()
              ? "%s has no method %s that takes %s; its methods are %s"
                  .formatted(
                      service.getName(), method, typesOf(arguments), descriptor.methodNames())
              : "Several methods %s of %s take these arguments; pass the Method in place of its name"
                  .formatted(method, service.getName()));
    }
    return call(descriptor, fitting.get(0), arguments);
  }

  /**
   * A call of exactly this method, for overloads that the arguments do not tell apart.
   *
   * @throws IllegalArgumentException if it is not the service's, or does not take the arguments
   */
  public static Invocation of(Class<?> service, Method method, @Nullable Object... arguments) {
    ServiceDescriptor<?> descriptor = ServiceDescriptor.of(service);
    MethodDescriptor chosen =
        descriptor.methods().stream()
            .filter(each -> each.reflected().equals(method) && takes(each, arguments))
            .findAny()
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "%s is no method of %s that takes these arguments"
                            .formatted(method, service.getName())));
    return call(descriptor, chosen, arguments);
  }

  private static List<String> typesOf(@Nullable Object[] arguments) {
    return Arrays.stream(arguments)
        .map(each -> each == null ? "null" : each.getClass().getSimpleName())
        .toList();
  }

  private static boolean takes(MethodDescriptor method, @Nullable Object[] arguments) {
    List<Class<?>> types = method.parameterTypes();
    return types.size() == arguments.length
        && IntStream.range(0, types.size()).allMatch(i -> fits(arguments[i], types.get(i)));
  }

  private static boolean fits(@Nullable Object argument, Class<?> type) {
    return argument == null
        ? !type.isPrimitive()
        : MethodType.methodType(type).wrap().returnType().isInstance(argument);
  }

  private static Invocation call(
      ServiceDescriptor<?> service, MethodDescriptor method, @Nullable Object[] arguments) {
    var scope = new CallScope(service, new NoEncoding(), TestThreads::runOnNewThread, null);
    return new Invocation(
        scope, new Arguments(method, arguments.clone()), CallContext.current().pending().take());
  }
}
