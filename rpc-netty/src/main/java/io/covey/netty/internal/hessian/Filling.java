package io.covey.netty.internal.hessian;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Fills a collection or a map as its items are read; a map's items are its keys and values in turn.
 * Within a cycle an item may be unfinished or not built yet. The container then takes the items
 * that it can, and is filled again once the whole value has been read.
 */
final class Filling {
  private final Object container;
  private final BackReferences references;
  private final Hashing hashing;

  /** The container, if it is the usual list, whose items need no hashing. */
  private final @Nullable ArrayList<@Nullable Object> list;

  private int count;

  /** All items so far, from the moment that a cycle is met. */
  private @Nullable List<@Nullable Object> items;

  @SuppressWarnings("unchecked") // Each item is read by its declared type.
  Filling(Object container, BackReferences references, Hashing hashing) {
    this.list =
        container.getClass() == ArrayList.class ? (ArrayList<@Nullable Object>) container : null;
    this.hashing = hashing;
    this.container = container;
    this.references = references;
    if (size() > 0) {
      clear(); // Its constructor has added items, which were sent too.
    }
  }

  /**
   * Adds an entry to a map. For a collection, {@code item} is the element and {@code value} is
   * ignored.
   */
  void add(@Nullable Object item, @Nullable Object value) {
    count++;
    if (!references.isCyclic()) {
      put(item, value);
      return;
    }
    if (items == null) {
      items = itemsSoFar();
    }
    items.add(item);
    items.add(value);
    if (!(item instanceof BackReferences.Unbuilt || value instanceof BackReferences.Unbuilt)) {
      try {
        put(item, value);
      } catch (CodecException unfinished) {
        // Its hashCode or compareTo needs a field that is still to come.
      }
    }
  }

  private List<@Nullable Object> itemsSoFar() {
    List<@Nullable Object> all = new ArrayList<>();
    if (container instanceof Map<?, ?> map) {
      map.forEach((key, value) -> Collections.addAll(all, key, value));
    } else {
      ((Collection<?>) container).forEach(element -> Collections.addAll(all, element, null));
    }
    return all;
  }

  /** Whether an item is still missing, because it is part of a cycle. */
  boolean awaitsItems() {
    return items != null && items.stream().anyMatch(BackReferences.Unbuilt.class::isInstance);
  }

  void finish() {
    List<@Nullable Object> all = items;
    if (all != null) {
      references.later(() -> refill(all));
    }
  }

  /** Within a cycle that cannot be told yet. */
  boolean hasLostItems() {
    return items == null && size() < count;
  }

  private int size() {
    if (list != null) {
      return list.size();
    }
    try {
      return container instanceof Map<?, ?> map ? map.size() : ((Collection<?>) container).size();
    } catch (RuntimeException e) {
      throw CodecException.about(container.getClass(), e);
    }
  }

  private void clear() {
    if (container instanceof Map<?, ?> map) {
      map.clear();
    } else {
      ((Collection<?>) container).clear();
    }
  }

  private void refill(List<@Nullable Object> all) {
    clear();
    for (int i = 0; i < all.size(); i += 2) {
      put(references.built(all.get(i)), references.built(all.get(i + 1)));
    }
  }

  @SuppressWarnings("unchecked") // Each item was read by its declared type.
  private void put(@Nullable Object item, @Nullable Object value) {
    if (list != null) {
      list.add(item);
      return;
    }
    try {
      hashing.admit(container, item);
      if (container instanceof Collection<?>) {
        ((Collection<@Nullable Object>) container).add(item);
      } else {
        ((Map<@Nullable Object, @Nullable Object>) container).put(item, value);
      }
    } catch (RuntimeException e) {
      throw CodecException.about(container.getClass(), e);
    }
  }
}
