package io.covey.netty.internal.hessian;

import java.util.Collection;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Bounds the hashing that one body can ask for. A collection's hash code visits a shared part once
 * for each path that leads to it, so a few hundred bytes could otherwise keep a thread busy for
 * years.
 */
public final class Hashing {
  private static final int MAX_STEPS = 20_000_000;

  /** This many items of a container may share a hash code before their collisions are counted. */
  private static final int FREE_COLLISIONS = 64;

  private long steps;
  private final IdentityHashMap<Object, Map<Integer, Integer>> hashCounts =
      new IdentityHashMap<>(0);

  /** Counts what it takes to add the item or key; throws {@link CodecException}. */
  public void admit(Object container, @Nullable Object item) {
    if (container instanceof List<?>
        || !(item instanceof Collection<?> || item instanceof Map<?, ?>)) {
      return;
    }
    long before = steps;
    visit(item, 1);
    int size = container instanceof Map<?, ?> map ? map.size() : ((Collection<?>) container).size();
    if (size > FREE_COLLISIONS) {
      // Collections are not Comparable, so a hash table compares each with all others that have its
      // hash code.
      int alike =
          hashCounts
              .computeIfAbsent(container, unused -> new HashMap<>())
              .merge(item.hashCode(), 1, Integer::sum);
      count((steps - before) * Math.max(0, alike - FREE_COLLISIONS));
    }
  }

  /** Counts what printing the value will visit. */
  void admit(@Nullable Object value) {
    if (value instanceof Collection<?> || value instanceof Map<?, ?>) {
      visit(value, 1);
    }
  }

  void count(long more) {
    steps += more;
    if (steps > MAX_STEPS) {
      throw new CodecException(
          "hashing the collections among its set members, map keys and attachments takes more than "
              + MAX_STEPS
              + " steps");
    }
  }

  private void visit(@Nullable Object value, int depth) {
    count(1);
    if (value instanceof Collection<?> items) {
      HessianReader.checkDepth(depth);
      for (Object item : items) {
        visit(item, depth + 1);
      }
    } else if (value instanceof Map<?, ?> map) {
      visit(map.keySet(), depth);
      visit(map.values(), depth);
    }
  }
}
