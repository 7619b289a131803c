package io.covey.interop;

import java.lang.reflect.Array;
import java.util.Calendar;
import java.util.Collection;
import java.util.Date;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Describes a value so that two JVMs can compare theirs. */
public final class Descriptions {
  private Descriptions() {}

  /** The value's class and, after a space, what the view shows of it. */
  public static String of(@Nullable Object value, Callable<@Nullable Object> view) {
    String type = value == null ? "null" : value.getClass().getName();
    try {
      return type + ' ' + of(view.call());
    } catch (Exception e) {
      return type + " is broken: " + e;
    }
  }

  /** Leaves out what Hessian has no type for: the width of a number, and char beside string. */
  @SuppressWarnings("JavaUtilDate")
  public static String of(@Nullable Object value) {
    if (value instanceof char[] chars) {
      return new String(chars);
    } else if (value != null && value.getClass().isArray()) {
      return IntStream.range(0, Array.getLength(value))
          .mapToObj(i -> of(Array.get(value, i)))
          .toList()
          .toString();
    } else if (value instanceof Map<?, ?> map) {
      return map.entrySet().stream()
          .map(entry -> of(entry.getKey()) + '=' + of(entry.getValue()))
          .sorted()
          .toList()
          .toString();
    } else if (value instanceof Collection<?> items) {
      Stream<String> each = items.stream().map(Descriptions::of);
      return (items instanceof Set ? each.sorted() : each).toList().toString();
    } else if (value instanceof Date date) {
      int nanos = date instanceof java.sql.Timestamp stamp ? stamp.getNanos() % 1_000_000 : 0;
      return "at " + date.getTime() + '+' + nanos;
    } else if (value instanceof Calendar calendar) {
      return of(calendar.getTime());
    } else if (value instanceof Throwable thrown) {
      return thrown + " from " + of(thrown.getCause());
    } else if (value instanceof Float number) {
      return String.valueOf(Double.valueOf(number.toString()));
    }
    return String.valueOf(value);
  }
}
