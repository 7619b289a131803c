package io.covey.cluster.internal.reference;

import io.covey.extension.BeanLookup;
import io.covey.internal.call.MethodDescriptor;
import io.covey.internal.call.ServiceDescriptor;
import io.covey.internal.reflect.Types;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.URL;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A bean's method that is told of calls. It takes the outcome, if there is one, and then the call's
 * arguments.
 */
record Callback(Object bean, Method method, Rest rest, boolean takesOutcome) {
  /** How it takes the call's arguments. */
  enum Rest {
    NOT_AT_ALL,
    IN_AN_ARRAY,
    ONE_BY_ONE
  }

  boolean takes(Throwable outcome) {
    return method.getParameterTypes()[0].isInstance(outcome);
  }

  /** Returns what it throws. */
  @Nullable Throwable run(@Nullable Object outcome, @Nullable Object[] arguments) {
    var values = new ArrayList<@Nullable Object>();
    if (takesOutcome) {
      values.add(outcome == null ? Types.zeroOf(method.getParameterTypes()[0]) : outcome);
    }
    if (rest == Rest.IN_AN_ARRAY) {
      values.add(arguments.clone());
    } else if (rest == Rest.ONE_BY_ONE) {
      values.addAll(Arrays.asList(arguments));
    }
    try {
      method.invoke(bean, values.toArray());
      return null;
    } catch (ReflectiveOperationException | IllegalArgumentException e) {
      return Objects.requireNonNullElse(e.getCause(), e);
    }
  }

  @Override
  public String toString() {
    return method.getDeclaringClass().getName() + '.' + method.getName();
  }

  /** Finds the callbacks that a reference sets for one method name. */
  record Finder(ServiceDescriptor<?> service, String name, URL consumer, BeanLookup beans) {
    @Nullable Callback onInvoke() {
      return find("oninvoke", null, "the call's arguments");
    }

    @Nullable Callback onReturn() {
      return find("onreturn", service::resultOf, "the result, and perhaps the call's arguments");
    }

    @Nullable Callback onThrow() {
      return find(
          "onthrow", called -> Throwable.class, "an exception, and perhaps the call's arguments");
    }

    private @Nullable Callback find(
        String setting, @Nullable Function<MethodDescriptor, Type> outcome, String takes) {
      String key = name + '.' + setting;
      String value = consumer.getParameter(key);
      if (value == null) {
        return null;
      }
      int dot = value.lastIndexOf('.');
      Object bean = dot < 0 ? null : beans.named(value.substring(0, dot));
      if (bean == null) {
        throw ConfigurationException.badValue(key, value, "bean.method, with the name of a bean");
      }
      List<MethodDescriptor> overloads =
          service.isGeneric()
              ? List.of(MethodDescriptor.INVOKE)
              : service.methods().stream().filter(each -> each.name().equals(name)).toList();
      return Arrays.stream(bean.getClass().getMethods())
          .filter(
              method ->
                  method.getName().equals(value.substring(dot + 1))
                      && !method.isBridge()
                      && method.trySetAccessible())
          .flatMap(
              method ->
                  overloads.stream().flatMap(called -> fitting(bean, method, called, outcome)))
          .max(Comparator.comparing(Callback::rest))
          .orElseThrow(
              () ->
                  ConfigurationException.badValue(
                      key, value, "a public method that takes " + takes));
    }

    private static Stream<Callback> fitting(
        Object bean,
        Method method,
        MethodDescriptor called,
        @Nullable Function<MethodDescriptor, Type> outcome) {
      List<Class<?>> taken = List.of(method.getParameterTypes());
      if (outcome != null) {
        if (taken.isEmpty() || !mayHold(taken.get(0), Types.erase(outcome.apply(called)))) {
          return Stream.empty();
        }
        taken = taken.subList(1, taken.size());
      }
      Rest rest = restOf(taken, called.parameterTypes());
      return rest == null
          ? Stream.empty()
          : Stream.of(new Callback(bean, method, rest, outcome != null));
    }

    private static @Nullable Rest restOf(List<Class<?>> taken, List<Class<?>> given) {
      if (taken.isEmpty()) {
        return Rest.NOT_AT_ALL;
      } else if (taken.equals(List.of(Object[].class))) {
        return Rest.IN_AN_ARRAY;
      }
      boolean fits =
          taken.size() == given.size()
              && IntStream.range(0, taken.size())
                  .allMatch(i -> mayHold(taken.get(i), given.get(i)));
      return fits ? Rest.ONE_BY_ONE : null;
    }

    private static boolean mayHold(Class<?> parameter, Class<?> value) {
      Class<?> wanted = Types.boxed(parameter);
      Class<?> given = Types.boxed(value);
      return given == Void.class
          || wanted.isAssignableFrom(given)
          || given.isAssignableFrom(wanted);
    }
  }
}
