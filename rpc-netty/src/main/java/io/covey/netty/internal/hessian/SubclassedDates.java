package io.covey.netty.internal.hessian;

import java.lang.reflect.Field;
import java.util.Date;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A library's or an application's subclass of {@code Date}, of which only the instant travels. */
@SuppressWarnings("JavaUtilDate")
final class SubclassedDates {
  private SubclassedDates() {}

  /** Where the subclass is declared, its own fields must be those that a new one has. */
  static void checkNothingIsLost(Date date, Declared declared) {
    Class<?> type = declared.raw;
    if (type.getClassLoader() == null
        || !Date.class.isAssignableFrom(type)
        || !type.isInstance(date)) {
      return;
    }
    Object arriving = JdkValues.date(type, date.getTime());
    for (Class<?> each = type; each.getClassLoader() != null; each = each.getSuperclass()) {
      for (Field field : each.getDeclaredFields()) {
        if (BeanForm.travels(field)
            && !Objects.deepEquals(valueOf(field, date), valueOf(field, arriving))) {
          throw new CodecException(
              "class %s would arrive without its field %s, as only the instant of a Date is sent"
                  .formatted(type.getName(), field.getName()));
        }
      }
    }
  }

  private static @Nullable Object valueOf(Field field, Object date) {
    try {
      return Access.slot(field).get(date);
    } catch (Throwable e) {
      throw CodecException.about(date.getClass(), e);
    }
  }
}
