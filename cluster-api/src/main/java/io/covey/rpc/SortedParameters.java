package io.covey.rpc;

import java.util.AbstractMap;
import java.util.AbstractSet;
import java.util.Arrays;
import java.util.Iterator;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A URL's parameters, sorted by key. They are in two arrays, because a consumer may hold ten
 * thousand URLs and reads them all when the list changes. Immutable.
 */
final class SortedParameters extends AbstractMap<String, String> {
  private final String[] keys;
  private final String[] values;

  /** Leaves out empty values. */
  SortedParameters(Map<String, String> given) {
    var sorted = new TreeMap<>(given);
    sorted.values().removeIf(String::isEmpty);
    this.keys = sorted.keySet().toArray(new String[0]);
    this.values = sorted.values().toArray(new String[0]);
  }

  @Override
  public @Nullable String get(@Nullable Object key) {
    int position = key instanceof String name ? Arrays.binarySearch(keys, name) : -1;
    return position < 0 ? null : values[position];
  }

  @Override
  public boolean containsKey(@Nullable Object key) {
    return get(key) != null;
  }

  @Override
  public Set<Entry<String, String>> entrySet() {
    return new AbstractSet<>() {
      @Override
      public int size() {
        return keys.length;
      }

      @Override
      public Iterator<Entry<String, String>> iterator() {
        return new Iterator<>() {
          private int next;

          @Override
          public boolean hasNext() {
            return next < keys.length;
          }

          @Override
          public Entry<String, String> next() {
            if (!hasNext()) {
              throw new NoSuchElementException();
            }
            int position = next++;
            return Map.entry(keys[position], values[position]);
          }
        };
      }
    };
  }
}
