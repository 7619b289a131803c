package io.covey.compat.internal.call;

import static java.util.Objects.requireNonNull;

import java.util.AbstractMap;
import java.util.AbstractSet;
import java.util.Iterator;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A map whose entries are kept elsewhere. Putting null removes a key.
 *
 * @param <V> the type of the values
 */
abstract class WritingThrough<V> extends AbstractMap<String, V> {
  /** The entries as they are now. */
  abstract Map<String, V> snapshot();

  abstract void write(String key, @Nullable V value);

  @Override
  public @Nullable V get(Object key) {
    return snapshot().get(key);
  }

  @Override
  public boolean containsKey(Object key) {
    return get(key) != null;
  }

  @Override
  public @Nullable V put(String key, @Nullable V value) {
    V before = get(requireNonNull(key, "key"));
    write(key, value);
    return before;
  }

  @Override
  public @Nullable V remove(Object key) {
    return key instanceof String text ? put(text, null) : null;
  }

  @Override
  public Set<Entry<String, V>> entrySet() {
    return new AbstractSet<>() {
      @Override
      public int size() {
        return snapshot().size();
      }

      @Override
      public Iterator<Entry<String, V>> iterator() {
        return new Entries(snapshot().entrySet().iterator());
      }
    };
  }

  private final class Entries implements Iterator<Entry<String, V>> {
    private final Iterator<Entry<String, V>> rest;
    private @Nullable String last;

    Entries(Iterator<Entry<String, V>> rest) {
      this.rest = rest;
    }

    @Override
    public boolean hasNext() {
      return rest.hasNext();
    }

    @Override
    public Entry<String, V> next() {
      Entry<String, V> entry = rest.next();
      last = entry.getKey();
      return Map.entry(entry.getKey(), entry.getValue());
    }

    @Override
    public void remove() {
      write(requireNonNull(last, "next has not been called"), null);
    }
  }
}
