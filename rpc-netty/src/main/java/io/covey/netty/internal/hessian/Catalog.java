package io.covey.netty.internal.hessian;

import io.covey.internal.call.MethodDescriptor;
import io.covey.internal.reflect.Types;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.lang.reflect.Type;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Date;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * Caches the classes that one allow-list accepts, and how each is encoded. Filled on demand.
 * Thread-safe.
 */
final class Catalog {
  private static final int MAX_DIMENSIONS = 255;

  /** The classes for which Hessian has a short name of its own. */
  private static final Map<Class<?>, String> SHORT_NAMES =
      Map.of(String.class, "string", Object.class, "object", Date.class, "date");

  private final Function<String, Class<?>> gate;
  private final Predicate<Class<?>> trusted;
  private final Map<String, Class<?>> classes = new ConcurrentHashMap<>();
  private final Map<Class<?>, Form> forms = new ConcurrentHashMap<>();
  private final Map<Class<?>, String> containerNames = new ConcurrentHashMap<>();
  private final Map<Key, Declared> types = new ConcurrentHashMap<>();
  private final Map<Method, Signature> signatures = new ConcurrentHashMap<>();

  /** How each class was last defined by a peer. */
  final Map<String, Definitions.Known> definitions = new ConcurrentHashMap<>();

  private final Declared service;

  final Containers containers = new Containers();
  final Declared anything;

  private record Key(Class<?> raw, List<Declared> arguments, Class<?> required) {}

  record Signature(List<Declared> parameters, Declared result) {}

  /**
   * Makes an empty catalog.
   *
   * @param service the interface that fills in the variables of its generic parents
   * @param gate gives the class of a name, or throws {@link CodecException}
   * @param trusted whether a class's {@code readObject} may run on what a peer has sent
   */
  Catalog(Class<?> service, Function<String, Class<?>> gate, Predicate<Class<?>> trusted) {
    this.trusted = trusted;
    this.gate = gate;
    this.service = declared(service, List.of());
    this.anything = declared(Object.class, List.of());
    SHORT_NAMES.forEach((type, name) -> classes.put(name, type));
    Types.PRIMITIVES.forEach(type -> classes.put(type.getName(), type));
  }

  /** One that lets any class be written, and none be read. */
  static Catalog unguarded() {
    return new Catalog(Object.class, name -> Object.class, type -> false);
  }

  Declared declared(Class<?> raw, List<Declared> arguments) {
    return declared(raw, arguments, Types.boxed(raw));
  }

  Declared declared(Class<?> raw, List<Declared> arguments, Class<?> required) {
    return types.computeIfAbsent(
        new Key(raw, arguments, required), key -> new Declared(this, raw, arguments, required));
  }

  Declared declared(Type type) {
    Declared declared = service.resolve(type);
    return declared.boxed == Void.class ? anything : declared;
  }

  Signature signature(MethodDescriptor method) {
    Signature known = signatures.get(method.reflected());
    if (known == null) {
      Type[] parameters = method.reflected().getGenericParameterTypes();
      known =
          new Signature(
              Arrays.stream(parameters).map(this::declared).toList(),
              declared(method.resultType()));
      signatures.put(method.reflected(), known);
    }
    return known;
  }

  /** The class of a name on the wire. An array is named as in Hessian, or as in the JVM. */
  Class<?> named(String name) {
    Class<?> type = classes.get(name);
    if (type == null) {
      if (name.lastIndexOf('[') >= MAX_DIMENSIONS) {
        throw new CodecException("an array has more than " + MAX_DIMENSIONS + " dimensions");
      }
      type = name.startsWith("[") ? component(name.substring(1)).arrayType() : admit(name);
      classes.put(name, type);
    }
    return type;
  }

  private Class<?> admit(String name) {
    if (name.equals("java.util.CollSer")) {
      throw new CodecException(
          "the peer sent a List.of, Set.of or Map.of as java.util.CollSer, without its elements;"
              + " before Dubbo 3.3 it must send an ArrayList, HashSet or HashMap");
    }
    return gate.apply(name);
  }

  private Class<?> component(String name) {
    if (name.startsWith("L") && name.endsWith(";")) {
      return named(name.substring(1, name.length() - 1));
    }
    return Types.PRIMITIVES.stream()
        .filter(type -> type.descriptorString().equals(name))
        .findAny()
        .orElseGet(() -> named(name));
  }

  /** Throws {@link CodecException} unless the class may be named on the wire. */
  void check(Class<?> type) {
    if (type.isArray()) {
      check(type.getComponentType());
    } else if (!classes.containsKey(type.getName())) {
      classes.put(type.getName(), gate.apply(type.getName()));
    }
  }

  boolean allows(Class<?> type) {
    try {
      check(type);
      return true;
    } catch (CodecException refused) {
      return false;
    }
  }

  /** The form of a class that a peer has named. */
  Form formToRead(String name) {
    Class<?> type = named(name);
    return type == LocalDateTime.class ? TimeValues.dateAndTime() : formToRead(type);
  }

  Form formToRead(Class<?> type) {
    Form form = form(type);
    if (form instanceof BeanForm bean && bean.needsReadObject() && !trusted.test(type)) {
      throw new CodecException(
          "class %s needs its readObject to run, which only a listed class's may; add it to %s"
              .formatted(type.getName(), ClassPolicy.ALLOW));
    }
    return form instanceof BeanForm bean ? bean.withSqlDates : form;
  }

  /** How an object of this class is taken apart and put together. */
  Form form(Class<?> type) {
    Form form = forms.get(type);
    if (form == null) {
      boolean constantWithBody = type.isAnonymousClass() && type.getSuperclass().isEnum();
      Class<?> named = constantWithBody ? type.getSuperclass() : type;
      if (Proxy.isProxyClass(type)
          && type.getInterfaces().length == 1
          && type.getInterfaces()[0].isAnnotation()) {
        named = type.getInterfaces()[0];
      }
      if (!Addresses.Part.class.isAssignableFrom(type)) {
        check(named);
      }
      form = Form.of(named, this);
      form = Objects.requireNonNullElse(forms.putIfAbsent(type, form), form);
    }
    return form;
  }

  /**
   * The name under which an array, a collection or a map is sent; empty for none. A collection or
   * map whose class is not allowed goes as a plain one.
   */
  String containerName(Class<?> type) {
    String name = containerNames.get(type);
    if (name == null) {
      if (type.isArray() || (containers.keepsItsClass(type) && allows(type))) {
        check(type);
        name = type == ArrayList.class || type == HashMap.class ? "" : wireName(type);
      } else {
        name = Containers.substituteName(type, true);
      }
      containerNames.put(type, name);
    }
    return name;
  }

  static String wireName(Class<?> type) {
    return type.isArray()
        ? "[" + wireName(type.getComponentType())
        : SHORT_NAMES.getOrDefault(type, type.getName());
  }
}
