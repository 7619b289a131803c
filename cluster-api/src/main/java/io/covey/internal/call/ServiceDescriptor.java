package io.covey.internal.call;

import io.covey.internal.reflect.Types;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.GenericService;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A service interface and its methods, worked out once. Compared by identity.
 *
 * @param <T> the interface
 */
public final class ServiceDescriptor<T> {
  private final String name;
  private final Class<T> type;
  private final List<MethodDescriptor> methods;
  private final Map<String, List<MethodDescriptor>> overloads;

  private ServiceDescriptor(String name, Class<T> type) {
    if (!type.isInterface()) {
      throw ConfigurationException.badValue("interface", type.getName(), "an interface");
    }
    this.name = name;
    this.type = type;
    this.methods =
        Arrays.stream(type.getMethods())
            .filter(method -> !Modifier.isStatic(method.getModifiers()))
            // Of two methods with one signature, the wire means the one that is not a bridge.
            .sorted(Comparator.comparing(Method::getName).thenComparing(Method::isBridge))
            .map(MethodDescriptor::new)
            .toList();
    this.overloads =
        Stream.concat(
                methods.stream(),
                Stream.of(
                    MethodDescriptor.ECHO, MethodDescriptor.INVOKE, MethodDescriptor.INVOKE_ASYNC))
            .collect(Collectors.groupingBy(MethodDescriptor::name));
  }

  public static <T> ServiceDescriptor<T> of(Class<T> type) {
    return new ServiceDescriptor<>(type.getName(), type);
  }

  /** A service whose name on the wire is not that of the local interface. */
  public static <T> ServiceDescriptor<T> named(String name, Class<T> type) {
    return new ServiceDescriptor<>(name, type);
  }

  /** A service of which only the name is known. */
  public static ServiceDescriptor<GenericService> generic(String name) {
    if (!name.matches("[^\\s/,&=?:*]+")) {
      throw ConfigurationException.badValue(
          "interface", name, "the full name of an interface, such as com.example.Greeter");
    }
    return named(name, GenericService.class);
  }

  /** Whether it takes a method of any name. */
  public boolean isGeneric() {
    return type == GenericService.class;
  }

  public String name() {
    return name;
  }

  public Class<T> type() {
    return type;
  }

  /** The interface's methods, inherited ones included, sorted by name; without {@code $echo}. */
  public List<MethodDescriptor> methods() {
    return methods;
  }

  /** The distinct names of {@link #methods}. */
  public List<String> methodNames() {
    return methods.stream().map(MethodDescriptor::name).distinct().toList();
  }

  /** The type of a method's value, with a variable of a generic parent interface filled in. */
  public Type resultOf(MethodDescriptor method) {
    return Types.resolve(method.resultType(), type);
  }

  /** The overload that a request names, {@code $echo} and the generic calls included. */
  public @Nullable MethodDescriptor find(String name, String parameterDescriptor) {
    for (MethodDescriptor method : overloads.getOrDefault(name, List.of())) {
      if (method.parameterDescriptor().equals(parameterDescriptor)) {
        return method;
      }
    }
    return null;
  }
}
