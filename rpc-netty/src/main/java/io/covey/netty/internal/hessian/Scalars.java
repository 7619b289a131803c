package io.covey.netty.internal.hessian;

import java.util.Date;

/** Restores a declared type from one of the few scalars that Hessian has, losing no digits. */
final class Scalars {
  private Scalars() {}

  @SuppressWarnings({"JavaUtilDate", "UnnecessaryStringBuilder"}) // The caller declared them.
  static Object convert(Object value, Declared declared) {
    Class<?> type = declared.boxed;
    if (type.isInstance(value)) {
      return value;
    } else if (value instanceof Number number) {
      return convertNumber(number, declared);
    } else if (value instanceof String text) {
      if (type == Character.class && text.length() == 1) {
        return text.charAt(0);
      } else if (type == char[].class) {
        return text.toCharArray();
      } else if (type == StringBuilder.class) {
        return new StringBuilder(text);
      } else if (type.isEnum()) {
        return ValueForm.constant(type, text);
      }
    } else if (value instanceof Date date && Date.class.isAssignableFrom(type)) {
      return declared.require(JdkValues.sqlDate(type.getName(), date.getTime(), null));
    }
    return declared.require(value);
  }

  private static Object convertNumber(Number number, Declared declared) {
    Class<?> type = declared.boxed;
    Number converted;
    if (type == String.class) {
      return number.toString();
    } else if (type == Float.class) {
      converted = number.floatValue();
    } else if (type == Double.class) {
      converted = number.doubleValue();
    } else if (type == Long.class) {
      converted = number.longValue();
    } else if (type == Integer.class) {
      converted = number.intValue();
    } else if (type == Short.class) {
      converted = number.shortValue();
    } else if (type == Byte.class) {
      converted = number.byteValue();
    } else {
      return declared.require(number);
    }
    if (!fits(number, converted)) {
      throw declared.mismatch("a number that does not fit in it");
    }
    return converted;
  }

  private static boolean fits(Number sent, Number converted) {
    if (sent instanceof Double value) {
      // A float is sent as a double. Dubbo converts it through its decimal text, so the double may
      // not be exact and has to be rounded.
      return converted instanceof Float rounded
          ? rounded.isInfinite() == value.isInfinite()
          : isExactly(value, converted.longValue());
    }
    return (converted instanceof Float || converted instanceof Double)
        ? isExactly(converted.doubleValue(), sent.longValue())
        : converted.longValue() == sent.longValue();
  }

  /**
   * Whether the two are the same number. Either cast alone can round, so both are compared. At
   * {@code Long.MAX_VALUE} both round, so that value is excluded.
   */
  private static boolean isExactly(double real, long whole) {
    return whole != Long.MAX_VALUE && ((long) real == whole) && (real == (double) whole);
  }
}
