package io.covey.netty.internal.hessian;

import static io.covey.netty.internal.hessian.BuiltInTypes.HESSIAN;
import static io.covey.netty.internal.hessian.JdkValues.parts;
import static java.util.Objects.requireNonNull;

import io.covey.netty.internal.hessian.JdkValues.Fields;
import java.lang.reflect.Constructor;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.chrono.Chronology;
import java.time.temporal.WeekFields;
import org.jspecify.annotations.Nullable;

/**
 * The forms of {@code java.time}. hessian-lite has a plain bean for most, which resolves itself
 * when read.
 */
final class TimeValues {
  private TimeValues() {}

  /** Null for a class, such as a clock, that travels as its fields. */
  static @Nullable Form formOf(Class<?> type, Catalog catalog) {
    if (type == WeekFields.class) {
      return new Fields()
          .add("firstDayOfWeek", DayOfWeek.class)
          .add("minimalDays", int.class)
          .form(
              WeekFields.class,
              type.getName(),
              weeks -> parts(weeks.getFirstDayOfWeek(), weeks.getMinimalDaysInFirstWeek()),
              parts ->
                  WeekFields.of(
                      (DayOfWeek) requireNonNull(parts[0]), (int) requireNonNull(parts[1])));
    }
    String name = type.getSimpleName();
    if (Chronology.class.isAssignableFrom(type)) {
      name = "AbstractChronology";
    } else if (ZoneId.class.isAssignableFrom(type) && !name.equals("ZoneOffset")) {
      name = "ZoneId";
    }
    String folder = type.getPackageName().equals("java.time") ? "java8." : "chronology.";
    Class<?> handle = BuiltInTypes.value(HESSIAN + folder + name + "Handle");
    if (handle != null) {
      for (Constructor<?> wrap : handle.getDeclaredConstructors()) {
        if (wrap.getParameterCount() == 1 && wrap.trySetAccessible()) {
          return throughHandle(type, (BeanForm) catalog.form(handle), wrap);
        }
      }
    }
    return null;
  }

  private static Form throughHandle(Class<?> type, BeanForm handle, Constructor<?> wrap) {
    return new ValueForm(
        type,
        handle.wireName,
        handle.fieldNames,
        handle.fieldTypes,
        value -> handle.split(Access.construct(wrap, value)),
        parts -> {
          Object filled = handle.create();
          for (int i = 0; i < parts.length; i++) {
            // A zero in place of a missing part would make a time that is valid and wrong.
            handle.set(
                filled, i, requireNonNull(parts[i], handle.fieldNames.get(i) + " is missing"));
          }
          return handle.finish(filled);
        });
  }

  static boolean isSentAsOneNumber(String className) {
    return className.equals(LocalDate.class.getName())
        || className.equals(LocalTime.class.getName());
  }

  static Form fromOneNumber(String className) {
    boolean date = className.equals(LocalDate.class.getName());
    Class<?> type = date ? LocalDate.class : LocalTime.class;
    return new Fields()
        .add("value", long.class)
        .form(type, className, value -> parts(), parts -> date ? date(parts[0]) : time(parts[0]));
  }

  /**
   * For reading a {@code LocalDateTime} under its own name. In compact mode its parts are numbers.
   */
  static Form dateAndTime() {
    return new Fields()
        .add("date", Object.class)
        .add("time", Object.class)
        .form(
            LocalDateTime.class,
            LocalDateTime.class.getName(),
            value -> parts(),
            parts -> LocalDateTime.of(date(parts[0]), time(parts[1])));
  }

  private static LocalDate date(@Nullable Object part) {
    return part instanceof Long day
        ? LocalDate.ofEpochDay(day)
        : (LocalDate) requireNonNull(part, "date");
  }

  private static LocalTime time(@Nullable Object part) {
    return part instanceof Long nanos
        ? LocalTime.ofNanoOfDay(nanos)
        : (LocalTime) requireNonNull(part, "time");
  }
}
