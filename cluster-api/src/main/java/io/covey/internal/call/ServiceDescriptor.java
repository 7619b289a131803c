package io.covey.internal.call;

import io.covey.internal.reflect.Bridges;
import io.covey.internal.reflect.Types;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.GenericService;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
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

  /** By name, then by parameter descriptor. */
  private final Map<String, Map<String, MethodDescriptor>> overloads = new HashMap<>();

  private ServiceDescriptor(String name, Class<T> type) {
    if (!type.isInterface()) {
      throw ConfigurationException.badValue("interface", type.getName(), "an interface");
    }
    this.name = name;
    this.type = type;
    this.methods =
        Arrays.stream(type.getMethods())
            .filter(method -> !Modifier.isStatic(method.getModifiers()) && !method.isBridge())
            .sorted(Comparator.comparing(Method::getName))
            .map(MethodDescriptor::new)
            .toList();
    Stream.concat(
            methods.stream(),
            Stream.of(
                MethodDescriptor.ECHO, MethodDescriptor.INVOKE, MethodDescriptor.INVOKE_ASYNC))
        .forEach(method -> answerTo(method, method));
    // A Dubbo consumer that calls through a generic parent interface names the bridge.
    for (Method bridge : type.getMethods()) {
      if (bridge.isBridge()) {
        Method target = Bridges.target(bridge, type);
        var named = new MethodDescriptor(bridge);
        answerTo(
            named,
            methods.stream()
                .filter(each -> each.reflected().equals(target))
                .findAny()
                .orElse(named));
      }
    }
  }

  private void answerTo(MethodDescriptor named, MethodDescriptor method) {
    overloads
        .computeIfAbsent(named.name(), name -> new HashMap<>())
        .putIfAbsent(named.parameterDescriptor(), method);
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

  /**
   * The interface's methods, inherited ones included, sorted by name; without bridges and {@code
   * $echo}.
   */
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
    return overloads.getOrDefault(name, Map.of()).get(parameterDescriptor);
  }
}
