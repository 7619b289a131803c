package io.covey.netty.internal.generic;

import io.covey.internal.reflect.BeanType;
import io.covey.internal.text.Text;
import io.covey.netty.internal.hessian.CodecException;
import io.covey.netty.internal.hessian.Declared;
import io.covey.netty.internal.hessian.Hashing;
import io.covey.netty.internal.hessian.ServiceCodec;
import java.lang.reflect.Array;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.StringJoiner;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Turns the maps, lists and plain values of one call into what a method declares. */
final class FromMaps {
  private final Function<Class<?>, BeanType> beans;
  private final ServiceCodec codec;
  private final Hashing hashing = new Hashing();

  /**
   * What each source object was converted to. An object that occurs twice is converted once, which
   * also ends cycles.
   */
  private final IdentityHashMap<Object, Map<Declared, Object>> done = new IdentityHashMap<>();

  private final Deque<Object> path = new ArrayDeque<>();

  FromMaps(Function<Class<?>, BeanType> beans, ServiceCodec codec) {
    this.beans = beans;
    this.codec = codec;
  }

  /**
   * Converts a whole value, or throws a {@link CodecException} that says where in it that failed.
   */
  @Nullable Object convert(String name, @Nullable Object value, Declared type) {
    try {
      return at(name, value, type);
    } catch (ReflectiveOperationException | RuntimeException e) {
      var where = new StringJoiner(".");
      path.forEach(step -> where.add(step.toString()));
      Object why =
          e instanceof CodecException
              ? e.getMessage()
              : Objects.requireNonNullElse(e.getCause(), e);
      throw new CodecException(Text.printable(where) + ": " + Text.printable(why));
    }
  }

  /**
   * Converts one part of a value. After a failure, {@link #path} still names that part, for the
   * message.
   */
  private @Nullable Object at(Object step, @Nullable Object value, Declared type)
      throws ReflectiveOperationException {
    path.addLast(step);
    if (value == null && type.raw.isPrimitive()) {
      throw mismatch("null", type);
    }
    Object converted = value == null ? null : value(value, type);
    path.removeLast();
    return converted;
  }

  private Object value(Object value, Declared type) throws ReflectiveOperationException {
    Object known = done.getOrDefault(value, Map.of()).get(type);
    Class<?> wanted = type.boxed;
    if (known != null) {
      return known;
    } else if (value instanceof Map<?, ?> map) {
      return map(map, type);
    } else if (value instanceof Collection<?> elements) {
      return sequence(value, elements.toArray(), type);
    } else if (value instanceof Object[]
        || (value.getClass().isArray() && !wanted.isInstance(value))) {
      @Nullable Object[] elements = new Object[Array.getLength(value)];
      Arrays.setAll(elements, i -> Array.get(value, i));
      return sequence(value, elements, type);
    } else if (wanted.isInstance(value)) {
      return value;
    } else if (wanted == Class.class && value instanceof String name) {
      return codec.resolve(name);
    }
    Object converted = Coercions.convert(value, wanted);
    if (converted == null) {
      // The value itself may be secret, and this message is logged.
      throw mismatch("a " + value.getClass().getSimpleName() + " that is not one", type);
    }
    return converted;
  }

  private Object sequence(Object source, @Nullable Object[] elements, Declared type)
      throws ReflectiveOperationException {
    Class<?> wanted = type.raw;
    boolean open = !Iterable.class.isAssignableFrom(wanted) && wanted.isInstance(source);
    if (wanted.isArray() || (open && source instanceof Object[])) {
      Declared element = (wanted.isArray() ? type : type.as(source.getClass())).element();
      Object array = begin(source, type, Array.newInstance(element.raw, elements.length));
      for (int i = 0; i < elements.length; i++) {
        Array.set(array, i, at(i, elements[i], element));
      }
      return array;
    }
    if (!open && !Iterable.class.isAssignableFrom(wanted)) {
      throw mismatch("a list", type);
    }
    Declared element = type.element();
    var collection = type.newCollection(source instanceof Set ? LinkedHashSet.class : null);
    begin(source, type, collection);
    for (int i = 0; i < elements.length; i++) {
      Object item = at(i, elements[i], element);
      hashing.admit(collection, item);
      collection.add(item);
    }
    return collection;
  }

  private Object map(Map<?, ?> source, Declared declared) throws ReflectiveOperationException {
    Class<?> wanted = declared.raw;
    // Where a map is declared, an entry "class" is data like any other.
    if (!Map.class.isAssignableFrom(wanted)) {
      Class<?> actual = classOf(source, declared);
      if (actual.isEnum() && entry(source, "name") instanceof String name) {
        return value(name, declared.as(actual));
      } else if (!Map.class.isAssignableFrom(actual) && !actual.isAssignableFrom(HashMap.class)) {
        return object(source, declared, declared.as(actual));
      }
    }
    Declared keys = declared.element();
    Declared values = declared.mapValue();
    var map = declared.newMap(LinkedHashMap.class);
    begin(source, declared, map);
    for (var entry : source.entrySet()) {
      Object step = entry.getKey() instanceof String key ? key : "*";
      Object converted = at(step, entry.getKey(), keys);
      hashing.admit(map, converted);
      map.put(converted, at(step, entry.getValue(), values));
    }
    return map;
  }

  private Class<?> classOf(Map<?, ?> source, Declared declared) {
    if (!(entry(source, ToMaps.CLASS_KEY) instanceof String name)) {
      return declared.raw;
    }
    Class<?> named = codec.resolve(name);
    if (!declared.raw.isAssignableFrom(named)) {
      throw mismatch("a map of class " + named.getName(), declared);
    }
    return named;
  }

  /** A sorted map throws if it is asked for a key of another type. */
  private static @Nullable Object entry(Map<?, ?> map, String key) {
    return (map instanceof SortedMap ? new HashMap<>(map) : map).get(key);
  }

  private Object object(Map<?, ?> source, Declared declared, Declared type)
      throws ReflectiveOperationException {
    Class<?> raw = type.raw;
    if (BeanType.isPlatform(raw) || raw.isEnum() || raw.isArray()) {
      throw mismatch("a map", type);
    } else if (Modifier.isAbstract(raw.getModifiers())) {
      throw mismatch("a map whose entry \"class\" names no concrete class", type);
    }
    // Checks the declared class against the allow-list too. That list is built from fields, and a
    // setter can take a type that no field has.
    BeanType bean = beans.apply(codec.resolve(raw.getName()));
    var given = new LinkedHashMap<String, Object>();
    source.forEach(
        (key, value) -> {
          if (key instanceof String name && value != null) {
            given.put(name, value);
          }
        });
    return bean.build(
        given.keySet(),
        (name, propertyType) -> at(name, given.get(name), type.resolve(propertyType)),
        made -> begin(source, declared, made));
  }

  private Object begin(Object source, Declared type, Object made) {
    done.computeIfAbsent(source, unused -> new HashMap<>()).put(type, made);
    return made;
  }

  private static CodecException mismatch(String found, Declared type) {
    Class<?> raw = type.raw;
    String constants = raw.isEnum() ? " " + Arrays.toString(raw.getEnumConstants()) : "";
    return new CodecException("expected " + raw.getTypeName() + constants + " but got " + found);
  }
}
