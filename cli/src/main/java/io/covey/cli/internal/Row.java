package io.covey.cli.internal;

import io.covey.internal.text.Secrets;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Named values in order: a line of a table, or an object in JSON. It hides secrets in text. */
final class Row {
  final Map<String, @Nullable Object> cells = new LinkedHashMap<>();

  Row with(String name, @Nullable Object value) {
    cells.put(name, hidden(value));
    return this;
  }

  /** For what a method returned, which is shown as it is. */
  Row withVerbatim(String name, @Nullable Object value) {
    cells.put(name, value);
    return this;
  }

  /** A copy with only these cells, in this order. */
  Row only(String... names) {
    var narrow = new Row();
    Stream.of(names).forEach(name -> narrow.cells.put(name, cells.get(name)));
    return narrow;
  }

  private static @Nullable Object hidden(@Nullable Object value) {
    if (value instanceof Collection<?> items) {
      return items.stream().map(Row::hidden).toList();
    }
    return value instanceof String text ? Secrets.hide(text) : value;
  }

  /** Milliseconds, to a tenth. */
  static double millis(long nanos) {
    return Math.floor((double) nanos / 100_000) / 10;
  }
}
