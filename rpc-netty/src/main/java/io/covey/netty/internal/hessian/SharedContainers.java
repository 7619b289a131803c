package io.covey.netty.internal.hessian;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A collection that two places share is decoded for the first. If that one is an {@code Object},
 * its shorts have become integers. This restores them when the second place tells what they were.
 */
final class SharedContainers {
  private final Hashing hashing;

  SharedContainers(Hashing hashing) {
    this.hashing = hashing;
  }

  /**
   * Converts the container's scalars to the declared types, in place, as far as that loses nothing.
   */
  void adapt(Object value, Declared declared) {
    if (!needsIt(value, declared)) {
      return;
    }
    try {
      if (value instanceof Map<?, ?> map) {
        adaptMap(map, declared);
      } else {
        adaptCollection((Collection<?>) value, declared);
      }
    } catch (UnsupportedOperationException immutable) {
      throw declared.mismatch("an immutable collection with other items, which is shared");
    }
  }

  /** Goes by the first item, so that a reference to a long list stays cheap. */
  private static boolean needsIt(Object value, Declared declared) {
    if (!declared.hasItems || !declared.boxed.isInstance(value)) {
      return false;
    } else if (value instanceof Map<?, ?> map) {
      return firstChanges(map.keySet(), declared.element())
          || firstChanges(map.values(), declared.mapValue());
    }
    return value instanceof Collection<?> items && firstChanges(items, declared.element());
  }

  private static boolean firstChanges(Collection<?> items, Declared declared) {
    Object first = items.isEmpty() ? null : items.iterator().next();
    return first != null && (needsIt(first, declared) || converted(first, declared) != null);
  }

  private static @Nullable Object converted(Object item, Declared declared) {
    boolean narrowed =
        Number.class.isAssignableFrom(declared.boxed)
            ? item instanceof Integer || item instanceof Double
            : declared.boxed == Character.class;
    return narrowed && !declared.boxed.isInstance(item) ? Scalars.lossless(item, declared) : null;
  }

  private @Nullable Object adapted(@Nullable Object item, Declared declared) {
    hashing.count(1);
    if (item == null) {
      return null;
    }
    adapt(item, declared);
    return Objects.requireNonNullElse(converted(item, declared), item);
  }

  @SuppressWarnings("unchecked") // It was filled from the wire in the same way.
  private void adaptCollection(Collection<?> collection, Declared declared) {
    var items = new ArrayList<@Nullable Object>(collection);
    items.replaceAll(item -> adapted(item, declared.element()));
    collection.clear();
    for (Object item : items) {
      hashing.admit(collection, item);
      ((Collection<@Nullable Object>) collection).add(item);
    }
  }

  @SuppressWarnings("unchecked") // It was filled from the wire in the same way.
  private void adaptMap(Map<?, ?> map, Declared declared) {
    var keys = new ArrayList<@Nullable Object>(map.keySet());
    var values = new ArrayList<@Nullable Object>(map.values());
    map.clear();
    for (int i = 0; i < keys.size(); i++) {
      Object key = adapted(keys.get(i), declared.element());
      hashing.admit(map, key);
      ((Map<@Nullable Object, @Nullable Object>) map)
          .put(key, adapted(values.get(i), declared.mapValue()));
    }
  }
}
