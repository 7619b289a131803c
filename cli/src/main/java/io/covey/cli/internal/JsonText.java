package io.covey.cli.internal;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.lang.reflect.Array;
import java.time.Instant;
import java.util.Collection;
import java.util.Collections;
import java.util.Date;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Writes results as JSON. */
final class JsonText {
  private static final JsonMapper MAPPER = new JsonMapper();
  private static final int MAX_DEPTH = 200;

  /**
   * Limits the output. A small reply can refer to the same objects so often that printing it would
   * never end.
   */
  private static final int MAX_VALUES = 2_000_000;

  private final Set<Object> enclosing = Collections.newSetFromMap(new IdentityHashMap<>());
  private int values;

  private JsonText() {}

  static String write(@Nullable Object value) {
    try {
      return MAPPER
          .writerWithDefaultPrettyPrinter()
          .writeValueAsString(new JsonText().plain(value));
    } catch (JsonProcessingException e) {
      throw new IllegalStateException(e);
    }
  }

  private @Nullable Object plain(@Nullable Object value) {
    values++;
    if (value == null
        || value instanceof Number
        || value instanceof Boolean
        || value instanceof byte[]) {
      return value;
    } else if (value instanceof Row row) {
      return plain(row.cells);
    } else if (value instanceof Date date) {
      return Instant.ofEpochMilli(millisOf(date)).toString();
    } else if (!(value instanceof Map
        || value instanceof Collection
        || value.getClass().isArray())) {
      return value.toString();
    } else if (values > MAX_VALUES || enclosing.size() > MAX_DEPTH) {
      return "(too much to show)";
    } else if (!enclosing.add(value)) {
      return "(a cycle)";
    }
    Object copy = copy(value);
    enclosing.remove(value);
    return copy;
  }

  @SuppressWarnings("JavaUtilDate") // It is what the wire has, and java.sql's refuse toInstant.
  private static long millisOf(Date date) {
    return date.getTime();
  }

  private Object copy(Object container) {
    if (container instanceof Map<?, ?> map) {
      var fields = new LinkedHashMap<String, @Nullable Object>();
      map.forEach((key, value) -> fields.put(String.valueOf(plain(key)), plain(value)));
      return fields;
    }
    Object array = container instanceof Collection<?> items ? items.toArray() : container;
    return IntStream.range(0, Array.getLength(array))
        .mapToObj(i -> plain(Array.get(array, i)))
        .toList();
  }
}
