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
    Number whole;
    if (type == Float.class) {
      return number.floatValue();
    } else if (type == Double.class) {
      return number.doubleValue();
    } else if (type == String.class) {
      return number.toString();
    } else if (type == Long.class) {
      whole = number.longValue();
    } else if (type == Integer.class) {
      whole = number.intValue();
    } else if (type == Short.class) {
      whole = number.shortValue();
    } else if (type == Byte.class) {
      whole = number.byteValue();
    } else {
      return declared.require(number);
    }
    if (whole.doubleValue() != number.doubleValue()) {
      throw declared.mismatch("a number that does not fit in it");
    }
    return whole;
  }
}
