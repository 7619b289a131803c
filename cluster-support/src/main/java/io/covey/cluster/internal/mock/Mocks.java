package io.covey.cluster.internal.mock;

import static java.util.Objects.requireNonNull;

import io.covey.cluster.internal.settings.MockSpec;
import io.covey.internal.call.MethodDescriptor;
import io.covey.internal.call.ServiceDescriptor;
import io.covey.internal.extension.Extensions;
import io.covey.internal.layer.LocalCall;
import io.covey.internal.reflect.ClassLoaders;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.Invocation;
import io.covey.rpc.Result;
import io.covey.rpc.RpcException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Type;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Turns a service's {@code mock} settings into answers. Thread-safe. */
final class Mocks {
  private final ServiceDescriptor<?> service;
  private final Extensions extensions;
  private final Map<String, Object> objects = new ConcurrentHashMap<>();

  /** The answer for one method. */
  interface Mock {
    /** The failure is null if the mock is forced. */
    CompletableFuture<Result> answer(Invocation invocation, @Nullable RpcException failure);
  }

  Mocks(ServiceDescriptor<?> service, Extensions extensions) {
    this.service = service;
    this.extensions = extensions;
  }

  Mock of(MethodDescriptor method, MockSpec spec) {
    return switch (spec.action()) {
      case RETURN -> returning(service.resultOf(method), spec);
      case THROW -> throwing(spec);
      case CALL -> {
        String name = spec.argument().isEmpty() ? service.name() + "Mock" : spec.argument();
        Object target = objects.computeIfAbsent(name, unused -> create(name, spec));
        yield (invocation, failure) -> LocalCall.invoke(target, invocation);
      }
    };
  }

  private static Mock returning(Type type, MockSpec spec) {
    Supplier<@Nullable Object> values;
    try {
      values = MockValues.of(spec.argument(), type);
    } catch (IllegalArgumentException | ArithmeticException e) {
      throw bad(spec, "a value of type " + type.getTypeName() + " (" + e.getMessage() + ")");
    }
    return (invocation, failure) -> CompletableFuture.completedFuture(Result.of(values.get()));
  }

  private Mock throwing(MockSpec spec) {
    if (spec.argument().isEmpty()) {
      return (invocation, failure) ->
          CompletableFuture.failedFuture(new RpcException(message(invocation, spec), failure));
    }
    Constructor<? extends Throwable> constructor;
    try {
      constructor = load(spec.argument()).asSubclass(Throwable.class).getConstructor(String.class);
      constructor.trySetAccessible();
    } catch (ReflectiveOperationException | ClassCastException | LinkageError e) {
      throw bad(spec, "an exception class with a public constructor for a String (" + e + ")");
    }
    return (invocation, failure) -> {
      try {
        Throwable thrown = constructor.newInstance(message(invocation, spec));
        return CompletableFuture.completedFuture(Result.ofException(thrown));
      } catch (ReflectiveOperationException e) {
        return CompletableFuture.failedFuture(new RpcException(message(invocation, spec), e));
      }
    };
  }

  private static String message(Invocation invocation, MockSpec spec) {
    return invocation + " is mocked by \"" + spec.text() + '"';
  }

  private Object create(String name, MockSpec spec) {
    String expected = "a class " + name + " that implements " + service.type().getName();
    try {
      Constructor<?> constructor = load(name).asSubclass(service.type()).getDeclaredConstructor();
      constructor.trySetAccessible();
      return constructor.newInstance();
    } catch (ClassNotFoundException e) {
      Object bean = spec.argument().isEmpty() ? null : extensions.beans().named(name);
      if (!service.type().isInstance(bean)) {
        throw bad(spec, expected + ", or a bean of that name, but there is none");
      }
      return requireNonNull(bean);
    } catch (ReflectiveOperationException | ClassCastException | LinkageError e) {
      Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
      throw bad(spec, expected + " and can be made without arguments (" + cause + ")");
    }
  }

  /** Does not initialize it: a name from a rule must not run code before its type is checked. */
  private Class<?> load(String name) throws ClassNotFoundException {
    return Class.forName(
        name, false, ClassLoaders.around(service.type(), extensions.classLoader()));
  }

  private static ConfigurationException bad(MockSpec spec, String expected) {
    return ConfigurationException.badValue("mock", spec.text(), expected);
  }
}
