package io.covey.compat.internal.call;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Joins those of Dubbo's extensions that follow each other in a list. */
public final class Runs {
  private Runs() {}

  /** A new list, in which each run of items of one kind has been joined into one item. */
  public static <T, K extends T> List<T> joined(
      List<T> items, Class<K> kind, Function<List<K>, T> join) {
    var all = new ArrayList<T>();
    for (int next = 0; next < items.size(); ) {
      List<K> run = items.stream().skip(next).takeWhile(kind::isInstance).map(kind::cast).toList();
      all.add(run.isEmpty() ? items.get(next) : join.apply(run));
      next += Math.max(1, run.size());
    }
    return all;
  }
}
