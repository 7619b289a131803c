package org.apache.dubbo.common.utils;

import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Small tools for collections. Null counts as empty. */
public class CollectionUtils {
  private CollectionUtils() {}

  public static int size(@Nullable Collection<?> items) {
    return items == null ? 0 : items.size();
  }

  public static boolean isEmpty(@Nullable Collection<?> items) {
    return size(items) == 0;
  }

  public static boolean isNotEmpty(@Nullable Collection<?> items) {
    return !isEmpty(items);
  }

  public static boolean isEmptyMap(@Nullable Map<?, ?> map) {
    return map == null || map.isEmpty();
  }

  public static boolean isNotEmptyMap(@Nullable Map<?, ?> map) {
    return !isEmptyMap(map);
  }

  public static <T> @Nullable T first(@Nullable Collection<T> items) {
    return items == null || items.isEmpty() ? null : items.iterator().next();
  }

  public static <T> @Nullable T first(@Nullable List<T> items) {
    return first((Collection<T>) items);
  }

  /** Sorts the list itself, and returns it. */
  public static <T extends Comparable<? super T>> @Nullable List<T> sort(@Nullable List<T> items) {
    if (items != null && !items.isEmpty()) {
      Collections.sort(items);
    }
    return items;
  }

  /** Unmodifiable, in the given order. */
  @SafeVarargs
  public static <T> Set<T> ofSet(T... items) {
    var set = new LinkedHashSet<T>();
    for (T item : items) {
      set.add(item);
    }
    return Collections.unmodifiableSet(set);
  }

  /** Takes keys and values in turn. */
  public static Map<String, String> toStringMap(String... pairs) {
    return toMap((Object[]) pairs);
  }

  /** Takes keys and values in turn. */
  @SuppressWarnings("unchecked") // Only the caller knows their types.
  public static <K, V> Map<K, V> toMap(Object... pairs) {
    if (pairs.length % 2 != 0) {
      throw new IllegalArgumentException(
          "Got " + pairs.length + " items; expected keys and values in turn");
    }
    var map = new HashMap<K, V>();
    for (int i = 0; i < pairs.length; i += 2) {
      map.put((K) pairs[i], (V) pairs[i + 1]);
    }
    return map;
  }
}
