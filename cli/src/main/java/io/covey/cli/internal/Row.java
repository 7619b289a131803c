package io.covey.cli.internal;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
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

  private static @Nullable Object hidden(@Nullable Object value) {
    if (value instanceof Collection<?> items) {
      return items.stream().map(Row::hidden).toList();
    }
    return value instanceof String text ? SafeText.withoutSecrets(text) : value;
  }

  /** Milliseconds, to a tenth. */
  static double millis(long nanos) {
    return Math.floor((double) nanos / 100_000) / 10;
  }
}
