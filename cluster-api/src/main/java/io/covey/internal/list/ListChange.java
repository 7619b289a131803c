package io.covey.internal.list;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * What one list has lost and gained against another, whatever their order. An item counts as often
 * as it is listed.
 *
 * @param <T> the items
 */
public record ListChange<T>(List<T> removed, List<T> added) {
  /**
   * What both lists begin and end with is only compared, and not hashed. For one provider that
   * joins a large fleet, that is all the others.
   */
  public static <T> ListChange<T> between(List<T> before, List<T> after) {
    int shorter = Math.min(before.size(), after.size());
    int head = 0;
    while (head < shorter && before.get(head).equals(after.get(head))) {
      head++;
    }
    int tail = 0;
    while (head + tail < shorter
        && before.get(before.size() - 1 - tail).equals(after.get(after.size() - 1 - tail))) {
      tail++;
    }
    List<T> old = before.subList(head, before.size() - tail);
    List<T> now = after.subList(head, after.size() - tail);
    return new ListChange<>(without(old, now), without(now, old));
  }

  /** A new list, with the added items at its end. */
  public List<T> applyTo(List<T> list) {
    List<T> changed = without(list, removed);
    changed.addAll(added);
    return changed;
  }

  private static <T> List<T> without(List<T> list, List<T> unwanted) {
    Map<T, Integer> counts = new HashMap<>();
    unwanted.forEach(item -> counts.merge(item, 1, Integer::sum));
    var kept = new ArrayList<T>(list.size() + 1);
    for (T item : list) {
      if (counts.isEmpty() || !counts.containsKey(item)) {
        kept.add(item);
      } else {
        counts.computeIfPresent(item, (same, count) -> count == 1 ? null : count - 1);
      }
    }
    return kept;
  }
}
