package io.covey.bootstrap.internal.consuming;

import static java.util.Objects.requireNonNull;

import io.covey.bootstrap.internal.proxy.Proxies;
import io.covey.cluster.internal.reference.ClusterReference;
import io.covey.internal.bridge.Bridge;
import io.covey.internal.call.Arguments;
import io.covey.internal.call.AsyncMethods;
import io.covey.internal.call.CallContext;
import io.covey.internal.call.CallScope;
import io.covey.internal.call.CallStep;
import io.covey.internal.call.CallerFuture;
import io.covey.internal.call.Futures;
import io.covey.internal.call.GenericCall;
import io.covey.internal.call.MethodDescriptor;
import io.covey.internal.reflect.Types;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import io.covey.rpc.URL;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Turns a call of an interface method into an invocation, and its outcome back into Java's. */
final class ReferenceProxy implements InvocationHandler {
  private final CallScope scope;
  private final Invoker<?> invoker;
  private final AsyncMethods async;
  private final Bridge.CallStart bridged;
  private final Map<Method, Shape> shapes = new HashMap<>();

  /** A method, with what it returns in place of null. */
  private record Shape(MethodDescriptor method, @Nullable Object nothing) {}

  private ReferenceProxy(ClusterReference<?> reference, URL consumer) {
    this.scope = reference.newScope();
    this.invoker = reference.invoker();
    this.async = new AsyncMethods(consumer);
    this.bridged = Bridge.installed().callsOf(invoker, reference.directory());
    shapes.put(MethodDescriptor.ECHO.reflected(), new Shape(MethodDescriptor.ECHO, null));
    for (MethodDescriptor method : scope.service().methods()) {
      shapes.put(
          method.reflected(), new Shape(method, Types.zeroOf(method.reflected().getReturnType())));
    }
  }

  static <T> T create(ClusterReference<T> reference, URL consumer) {
    return Proxies.create(
        reference.invoker().getInterface(), new ReferenceProxy(reference, consumer));
  }

  @Override
  public @Nullable Object invoke(Object proxy, Method method, @Nullable Object[] arguments)
      throws Throwable {
    Shape shape = shapes.get(method);
    if (shape == null) {
      return "Reference to " + invoker.getUrl().getServiceKey(); // The only other is toString.
    }
    @Nullable Object[] values =
        shape.method().isGeneric() ? GenericCall.of(arguments).packed() : arguments;
    Invocation invocation =
        CallContext.current().beginCall(scope, new Arguments(shape.method(), values));
    CallStep first = requireNonNull(invocation.step());
    boolean returnsAtOnce = shape.method().returnsFuture() || async.includes(invocation);
    bridged.begins(invocation, returnsAtOnce);
    if (shape.method().returnsFuture()) {
      return start(invocation, first);
    } else if (returnsAtOnce) {
      first.record().setFuture(start(invocation, first));
      return shape.nothing();
    }
    Object value;
    try {
      Result result = invoker.invoke(invocation);
      first.record().over(result);
      value = result.recreate();
    } catch (RuntimeException e) {
      throw Bridge.installed().forCaller(e);
    }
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
