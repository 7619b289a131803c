package io.covey.netty.internal.hessian;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.util.Date;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Restores a declared type from one of the few scalars that Hessian has, losing no digits. */
final class Scalars {
  private Scalars() {}

  static Object convert(Object value, Declared declared) {
    if (declared.boxed.isInstance(value)) {
      return value;
    }
    Object converted = lossless(value, declared);
    if (converted != null) {
      return converted;
    } else if (value instanceof Number
        && !declared.isHint()
        && Number.class.isAssignableFrom(declared.boxed)) {
      throw declared.mismatch("a number that does not fit in it");
    }
    return declared.require(value);
  }

  /** The value as the declared type, or null if that would change it. */
  @SuppressWarnings("JavaUtilDate") // The application declared it.
  static @Nullable Object lossless(Object value, Declared declared) {
    Class<?> type = declared.boxed;
    if (value instanceof Number number) {
      return fromNumber(number, declared);
    } else if (value instanceof String text) {
      return fromText(text, declared);
    } else if (value instanceof Boolean flag) {
      return type == String.class ? flag.toString() : fromNumber(flag ? 1 : 0, declared);
    } else if (value instanceof byte[] bytes && type == InputStream.class) {
      return new ByteArrayInputStream(bytes);
    } else if (value instanceof Date date && Date.class.isAssignableFrom(type)) {
      return JdkValues.date(type, date.getTime());
    }
    return null;
  }

  private static @Nullable Object fromText(String text, Declared declared) {
    Class<?> type = declared.boxed;
    if (type == Character.class && text.length() == 1) {
      return text.charAt(0);
    } else if (type == char[].class) {
      return text.toCharArray();
    } else if (type == StringBuilder.class || type == StringBuffer.class) {
      return TextBuilders.of(type, text);
    } else if (type == Boolean.class && (text.equals("true") || text.equals("false"))) {
      return Boolean.valueOf(text);
    } else if (type.isEnum()) {
      boolean known =
          Stream.of(type.getEnumConstants())
              .anyMatch(constant -> ((Enum<?>) constant).name().equals(text));
      return known || !declared.isHint() ? ValueForm.constant(type, text) : null;
    }
    return null;
  }

  private static @Nullable Object fromNumber(Number number, Declared declared) {
    Class<?> type = declared.boxed;
    Number converted;
    if (type == String.class) {
      return number.toString();
    } else if (type == Boolean.class) {
      return (number.doubleValue() == 0 || number.doubleValue() == 1)
          ? number.intValue() == 1
          : null;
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
      return null;
    }
    return fits(number, converted) && !(declared.isHint() && isRounded(number, converted))
        ? converted
        : null;
  }

  /** Whether a double has more digits than the float that it is to become. */
  private static boolean isRounded(Number sent, Number converted) {
    return sent instanceof Double value
        && converted instanceof Float rounded
        && !value.equals(rounded.doubleValue())
        && !value.equals(Double.valueOf(rounded.toString()));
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
