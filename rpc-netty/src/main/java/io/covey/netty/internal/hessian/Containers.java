package io.covey.netty.internal.hessian;

import java.io.Serializable;
import java.lang.reflect.Constructor;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.LinkedBlockingDeque;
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
   * A comparator cannot be sent. A set or map that has one is sent as a linked one, which keeps the
   * order.
   */
  static boolean hasComparator(Object container) {
    return (container instanceof SortedSet<?> set && set.comparator() != null)
        || (container instanceof SortedMap<?, ?> map && map.comparator() != null);
  }

  static String substituteName(Class<?> type, boolean naturalOrder) {
    Class<?> substitute = substitute(type, naturalOrder);
    return substitute == ArrayList.class ? "" : substitute.getName();
  }

  private static Class<?> substitute(Class<?> type, boolean naturalOrder) {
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
  Collection<@Nullable Object> collection(@Nullable Class<?> sent, Declared declared) {
    if (sent == null && declared.raw.isAssignableFrom(ArrayList.class)) {
      return new ArrayList<>();
    } else if (declared.raw == EnumSet.class && declared.element().raw.isEnum()) {
      return EnumSet.noneOf((Class) declared.element().raw);
    }
    return (Collection<@Nullable Object>) create(sent, declared, Collection.class, LISTS);
  }

  @SuppressWarnings({"unchecked", "rawtypes"}) // The reader checks each entry's types.
  Map<@Nullable Object, @Nullable Object> map(@Nullable Class<?> sent, Declared declared) {
    if (sent == null && declared.raw.isAssignableFrom(HashMap.class)) {
      return new HashMap<>();
    } else if ((sent == EnumMap.class || declared.raw == EnumMap.class)
        && declared.raw.isAssignableFrom(EnumMap.class)
        && declared.element().raw.isEnum()) {
      return new EnumMap(declared.element().raw);
    }
    return (Map<@Nullable Object, @Nullable Object>) create(sent, declared, Map.class, MAPS);
  }

  private Object create(
      @Nullable Class<?> sent, Declared declared, Class<?> family, List<Class<?>> everyday) {
    Class<?> type = declared.raw;
    if (sent != null && family.isAssignableFrom(sent)) {
      Class<?> like = constructor(sent).isPresent() ? sent : substitute(sent, true);
      type = type.isAssignableFrom(like) ? like : type;
    }
    if (!family.isAssignableFrom(type) || constructor(type).isEmpty()) {
      String found = family == Map.class ? "a map" : "a list";
      type =
          everyday.stream()
              .filter(declared.raw::isAssignableFrom)
              .findFirst()
              .orElseThrow(() -> declared.mismatch(found));
    }
    return Access.construct(constructor(type).orElseThrow());
  }
}
