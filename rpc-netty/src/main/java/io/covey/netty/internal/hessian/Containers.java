package io.covey.netty.internal.hessian;

import java.io.Serializable;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Enumeration;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.LinkedBlockingDeque;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the class of a collection or a map. One that cannot be built empty and then filled, such
 * as an immutable one or a view, is replaced by an everyday class that keeps its order.
 */
final class Containers {
  private static final List<Class<?>> LISTS =
      List.of(
          ArrayList.class,
          LinkedHashSet.class,
          TreeSet.class,
          LinkedList.class,
          LinkedBlockingDeque.class);
  private static final List<Class<?>> MAPS =
      List.of(
          LinkedHashMap.class, TreeMap.class, ConcurrentHashMap.class, ConcurrentSkipListMap.class);

  private final Map<Class<?>, Optional<Constructor<?>>> constructors = new ConcurrentHashMap<>();

  private final Map<Class<?>, Optional<Method>> hooks = new ConcurrentHashMap<>();

  private Optional<Constructor<?>> constructor(Class<?> type) {
    return constructors.computeIfAbsent(
        type,
        key -> Optional.ofNullable(key.isAnonymousClass() ? null : Access.plainConstructor(key)));
  }

  boolean keepsItsClass(Class<?> type) {
    return type == EnumMap.class
        || (Serializable.class.isAssignableFrom(type) && constructor(type).isPresent());
  }

  /**
   * A comparator cannot be sent. A container that has one is sent as a linked one or a list, which
   * keeps the order in which it iterates.
   */
  static boolean hasComparator(Object container) {
    if (container.getClass() == ArrayList.class || container.getClass() == HashMap.class) {
      return false; // A test for an interface is slow to fail.
    }
    return (container instanceof SortedSet<?> set && set.comparator() != null)
        || (container instanceof SortedMap<?, ?> map && map.comparator() != null)
        || (container instanceof PriorityQueue<?> queue && queue.comparator() != null);
  }

  static String substituteName(Class<?> type, boolean naturalOrder) {
    Class<?> substitute = substitute(type, naturalOrder);
    return substitute == ArrayList.class ? "" : substitute.getName();
  }

  static Class<?> substitute(Class<?> type, boolean naturalOrder) {
    if (Map.class.isAssignableFrom(type)) {
      boolean sorted = naturalOrder && SortedMap.class.isAssignableFrom(type);
      return sorted ? TreeMap.class : LinkedHashMap.class;
    } else if (Set.class.isAssignableFrom(type)) {
      boolean sorted = naturalOrder && SortedSet.class.isAssignableFrom(type);
      return sorted ? TreeSet.class : LinkedHashSet.class;
    }
    return ArrayList.class;
  }

  @SuppressWarnings({"unchecked", "rawtypes"}) // The reader checks each element's type.
  @Nullable Collection<@Nullable Object> collection(@Nullable Class<?> sent, Declared declared) {
    if (sent == null && declared.raw.isAssignableFrom(ArrayList.class)) {
      return new ArrayList<>();
    } else if (declared.raw == EnumSet.class && declared.element().raw.isEnum()) {
      return EnumSet.noneOf((Class) declared.element().raw);
    }
    return (Collection<@Nullable Object>) create(sent, declared, Collection.class, LISTS);
  }

  @SuppressWarnings({"unchecked", "rawtypes"}) // The reader checks each entry's types.
  @Nullable Map<@Nullable Object, @Nullable Object> map(
      @Nullable Class<?> sent, Declared declared) {
    if (sent == null && declared.raw.isAssignableFrom(HashMap.class)) {
      return new HashMap<>();
    } else if ((sent == EnumMap.class || declared.raw == EnumMap.class)
        && declared.raw.isAssignableFrom(EnumMap.class)
        && declared.element().raw.isEnum()) {
      return new EnumMap(declared.element().raw);
    }
    return (Map<@Nullable Object, @Nullable Object>) create(sent, declared, Map.class, MAPS);
  }

  /** Null if no class that can be filled fits the declared type. */
  private @Nullable Object create(
      @Nullable Class<?> sent, Declared declared, Class<?> family, List<Class<?>> everyday) {
    Class<?> type = declared.raw;
    if (sent != null && family.isAssignableFrom(sent)) {
      Class<?> like = constructor(sent).isPresent() ? sent : substitute(sent, true);
      type = type.isAssignableFrom(like) ? like : type;
    }
    if (!family.isAssignableFrom(type) || constructor(type).isEmpty()) {
      type = everyday.stream().filter(declared.raw::isAssignableFrom).findFirst().orElse(null);
    }
    if (type == null) {
      return null;
    }
    return Access.construct(constructor(type).orElseThrow());
  }

  /** Whether one of the everyday classes can stand where this type is declared. */
  static boolean admitsPlain(Class<?> declared) {
    return Stream.concat(LISTS.stream(), MAPS.stream()).anyMatch(declared::isAssignableFrom);
  }

  /** The {@code writeReplace} of a library's collection or map. */
  Optional<Method> writeReplace(Class<?> type) {
    return type.getClassLoader() == null
        ? Optional.empty()
        : hooks.computeIfAbsent(type, key -> Optional.ofNullable(Access.hook(key, "writeReplace")));
  }

  /**
   * How to make a declared type that cannot be filled from a plain collection or map: an iterator,
   * or an immutable class with a {@code copyOf}, as Guava's have.
   *
   * @param family {@code Collection} or {@code Map}
   */
  static @Nullable Function<Object, @Nullable Object> converter(
      Class<?> declared, Class<?> family) {
    if (family == Collection.class && declared == Iterator.class) {
      return items -> ((Collection<?>) items).iterator();
    } else if (family == Collection.class && declared == Enumeration.class) {
      return items -> Collections.enumeration((Collection<?>) items);
    }
    try {
      Method copyOf = declared.getMethod("copyOf", family);
      return Modifier.isStatic(copyOf.getModifiers()) && family.isAssignableFrom(declared)
          ? items -> Access.call(copyOf, null, items)
          : null;
    } catch (NoSuchMethodException none) {
      return null;
    }
  }

  /** Returns the copy, unless it has sorted the items anew for lack of the sender's comparator. */
  static Object inTheSameOrder(Object sent, Object copy) {
    if ((copy instanceof SortedSet<?> || copy instanceof SortedMap<?, ?>)
        && !keysOf(sent).equals(keysOf(copy))) {
      throw new CodecException(
          "a sorted collection would arrive in another order, as a comparator cannot be sent");
    }
    return copy;
  }

  private static List<?> keysOf(Object container) {
    return new ArrayList<>(
        container instanceof Map<?, ?> map ? map.keySet() : (Collection<?>) container);
  }
}
