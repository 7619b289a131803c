package io.covey.internal.call;

import io.covey.rpc.EchoService;
import io.covey.rpc.GenericService;
import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What the call path needs to know about a method, worked out once. Compared by identity. */
public final class MethodDescriptor {
  /** {@code $echo}, which every service has. */
  public static final MethodDescriptor ECHO =
      new MethodDescriptor(EchoService.class.getMethods()[0]);

  /** {@code $invoke}, which every provider answers. */
  public static final MethodDescriptor INVOKE = generic("$invoke");

  /** {@code $invokeAsync}, which differs only for its caller. */
  public static final MethodDescriptor INVOKE_ASYNC = generic("$invokeAsync");

  private final Method method;
  private final List<Class<?>> parameterTypes;
  private final String parameterDescriptor;
  private final boolean returnsFuture;
  private final Type resultType;

  MethodDescriptor(Method method) {
    this.method = method;
    // The interface need not be public, and an accessible method skips a check on each call.
    method.trySetAccessible();
    this.parameterTypes = List.of(method.getParameterTypes());
    this.parameterDescriptor =
        parameterTypes.stream().map(Class::descriptorString).collect(Collectors.joining());
    Class<?> returned = method.getReturnType();
    this.returnsFuture = returned == CompletableFuture.class || returned == CompletionStage.class;
    Type declared = method.getGenericReturnType();
    if (!returnsFuture) {
      this.resultType = declared;
    } else if (declared instanceof ParameterizedType future) {
      this.resultType = future.getActualTypeArguments()[0];
    } else {
      this.resultType = Object.class;
    }
  }

  private static MethodDescriptor generic(String name) {
    return Stream.of(GenericService.class.getMethods())
        .filter(method -> method.getName().equals(name))
        .map(MethodDescriptor::new)
        .findAny()
        .orElseThrow();
  }

  /** Whether its arguments are a {@link GenericCall}. */
  public boolean isGeneric() {
    return method.getDeclaringClass() == GenericService.class;
  }

  public Method reflected() {
    return method;
  }

  public String name() {
    return method.getName();
  }

  public List<Class<?>> parameterTypes() {
    return parameterTypes;
  }

  /** The JVM descriptors of the parameter types, joined, as the wire names an overload. */
  public String parameterDescriptor() {
    return parameterDescriptor;
  }

  public boolean returnsFuture() {
    return returnsFuture;
  }

  /** The type of the value that travels back: {@code T} for a future of {@code T}. */
  public Type resultType() {
    return resultType;
  }

  @Override
  public String toString() {
    return parameterTypes.stream()
        .map(Class::getSimpleName)
        .collect(Collectors.joining(", ", name() + "(", ")"));
  }
}
