package io.covey.internal.reflect;

import java.lang.reflect.GenericArrayType;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.stream.Stream;

/** The methods that a compiler adds where an interface narrows the types of a parent's method. */
public final class Bridges {
  private Bridges() {}

  /** The method of the interface that a call of this bridge ends up in, or else the bridge. */
  public static Method target(Method bridge, Class<?> service) {
    return ancestors(service)
        .flatMap(parent -> Stream.of(parent.getDeclaredMethods()))
        .filter(
            declared ->
                !declared.isBridge()
                    && takes(declared, bridge.getName(), bridge.getParameterTypes()))
        .map(declared -> parameterTypesIn(service, declared))
        .flatMap(
            narrowed ->
                Stream.of(service.getMethods())
                    .filter(real -> !real.isBridge() && takes(real, bridge.getName(), narrowed)))
        .findFirst()
        .orElse(bridge);
  }

  private static Stream<Class<?>> ancestors(Class<?> type) {
    return Stream.of(type.getInterfaces())
        .flatMap(parent -> Stream.concat(Stream.of(parent), ancestors(parent)));
  }

  private static boolean takes(Method method, String name, Class<?>[] parameters) {
    return method.getName().equals(name) && Arrays.equals(method.getParameterTypes(), parameters);
  }

  private static Class<?>[] parameterTypesIn(Class<?> service, Method inherited) {
    return Stream.of(inherited.getGenericParameterTypes())
        .map(type -> classIn(service, type))
        .toArray(Class<?>[]::new);
  }

  private static Class<?> classIn(Class<?> service, Type type) {
    return type instanceof GenericArrayType array
        ? classIn(service, array.getGenericComponentType()).arrayType()
        : Types.erase(Types.resolve(type, service));
  }
}
