package io.covey.bootstrap.internal.consuming;

import static java.util.Objects.requireNonNull;

import io.covey.internal.call.Arguments;
import io.covey.internal.call.CallContext;
import io.covey.internal.call.CallScope;
import io.covey.internal.call.CallStep;
import io.covey.internal.call.Futures;
import io.covey.internal.call.GenericCall;
import io.covey.internal.call.MethodDescriptor;
import io.covey.internal.reflect.Types;
import io.covey.internal.setting.Setting;
import io.covey.rpc.EchoService;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import io.covey.rpc.URL;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns a call of an interface method into an invocation, and its outcome back into Java's. */
final class ReferenceProxy implements InvocationHandler {
  private static final Setting<Boolean> ASYNC = Setting.flag("async", false);
  private static final Object[] NO_ARGUMENTS = {};

  private final CallScope scope;
  private final Invoker<?> invoker;
  private final Map<Method, Shape> shapes = new HashMap<>();

  /** The {@code async} settings of methods by name, which is all that a generic call knows. */
  private final Map<String, Boolean> asyncMethods = new HashMap<>();

  /**
   * How a method is called.
   *
   * @param detached whether it returns at once although it has no future to return
   * @param nothing what it returns in place of null
   */
  private record Shape(MethodDescriptor method, boolean detached, @Nullable Object nothing) {}

  private ReferenceProxy(CallScope scope, Invoker<?> invoker, URL consumer) {
    this.scope = scope;
    this.invoker = invoker;
    consumer
        .getParameters()
        .forEach(
            (key, value) -> {
              if (key.endsWith(".async")) {
                asyncMethods.put(key.substring(0, key.lastIndexOf('.')), ASYNC.parse(key, value));
              }
            });
    shapes.put(MethodDescriptor.ECHO.reflected(), new Shape(MethodDescriptor.ECHO, false, null));
    for (MethodDescriptor method : scope.service().methods()) {
      String async = consumer.getMethodParameter(method.name(), ASYNC.name(), "false");
      Object nothing = Types.zeroOf(method.reflected().getReturnType());
      shapes.put(method.reflected(), new Shape(method, ASYNC.parse("async", async), nothing));
    }
  }

  static <T> T create(CallScope scope, Invoker<T> invoker, URL consumer, ClassLoader loader) {
    Class<T> type = invoker.getInterface();
    // A proxy for an interface that is not public has to live beside it.
    ClassLoader home = Modifier.isPublic(type.getModifiers()) ? loader : type.getClassLoader();
    Class<?>[] interfaces = Stream.of(type, EchoService.class).distinct().toArray(Class<?>[]::new);
    return type.cast(
        Proxy.newProxyInstance(home, interfaces, new ReferenceProxy(scope, invoker, consumer)));
  }

  @Override
  public @Nullable Object invoke(Object proxy, Method method, Object @Nullable [] args)
      throws Throwable {
    @Nullable Object[] values = args == null ? NO_ARGUMENTS : args;
    Shape shape = shapes.get(method);
    if (shape == null) {
      return switch (method.getName()) {
        case "equals" -> proxy == values[0];
        case "hashCode" -> System.identityHashCode(proxy);
        default -> "Reference to " + invoker.getUrl().getServiceKey();
      };
    }
    boolean detached = shape.detached();
    if (shape.method().isGeneric()) {
      GenericCall call = GenericCall.of(values);
      values = call.packed();
      detached = asyncMethods.getOrDefault(call.method(), detached);
    }
    Invocation invocation =
        CallContext.current().beginCall(scope, new Arguments(shape.method(), values));
    CallStep first = requireNonNull(invocation.step());
    if (shape.method().returnsFuture()) {
      return start(invocation, first);
    }
    if (detached) {
      first.record().setFuture(start(invocation, first));
      return shape.nothing();
    }
    Result result = invoker.invoke(invocation);
    first.record().over(result);
    Object value = result.recreate();
    return value == null ? shape.nothing() : value;
  }

  private CompletableFuture<@Nullable Object> start(Invocation invocation, CallStep first) {
    CompletableFuture<Result> call = Futures.invoke(invoker, invocation);
    if (!call.isDone()) {
      invocation.arguments().freeze(scope.codec());
    }
    return CallerFuture.of(call, first);
  }
}
