package io.covey.netty.internal.hessian;

import java.sql.Time;
import java.sql.Timestamp;
import java.util.Date;
import org.jspecify.annotations.Nullable;

/**
 * A {@code java.sql} date in a field that is declared as {@code Date}, as database rows have them.
 * Dubbo sends a plain date there, and by default refuses anything else. So the field holds a plain
 * date, and a further field, which Dubbo skips, tells what kind it was.
 */
@SuppressWarnings("JavaUtilDate")
final class SqlDates {
  /**
   * After a field's name, names the further one. It holds a timestamp's nanoseconds, or one of the
   * kinds below.
   */
  static final String SUFFIX = "$sql";

  private static final int DATE = -1;
  private static final int TIME = -2;

  private SqlDates() {}

  /** Null for any other date. */
  static @Nullable Integer kindOf(@Nullable Object date) {
    if (date == null || date.getClass() == Date.class) {
      return null; // Without loading java.sql.
    } else if (date instanceof Timestamp stamp) {
      return stamp.getNanos();
    } else if (date instanceof java.sql.Date) {
      return DATE;
    }
    return date instanceof Time ? TIME : null;
  }

  static Date plain(Object date) {
    return new Date(((Date) date).getTime());
  }

  static Date restore(Object plain, int kind) {
    long millis = ((Date) plain).getTime();
    if (kind == DATE) {
      return new java.sql.Date(millis);
    } else if (kind == TIME) {
      return new Time(millis);
    }
    var stamp = new Timestamp(millis);
    stamp.setNanos(kind);
    return stamp;
  }
}
