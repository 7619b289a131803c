package io.covey.netty.internal.generic;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.MonthDay;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Period;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Arrays;
import java.util.Date;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads a number or a text as the plain value that a method declares. Never rounds an integer. */
@SuppressWarnings("JavaUtilDate") // Services declare it.
final class Coercions {
  /** A short text such as 1e999999999 would otherwise take minutes to become an integer. */
  private static final int MAX_DIGITS = 10_000;

  private static final Map<Class<?>, Function<String, Object>> PARSERS =
      Map.ofEntries(
          parser(String.class, text -> text),
          parser(char[].class, String::toCharArray),
          parser(Character.class, Coercions::character),
          parser(Boolean.class, Coercions::flag),
          parser(Byte.class, text -> decimal(text).byteValueExact()),
          parser(Short.class, text -> decimal(text).shortValueExact()),
          parser(Integer.class, text -> decimal(text).intValueExact()),
          parser(Long.class, text -> decimal(text).longValueExact()),
          parser(BigInteger.class, text -> decimal(text).toBigIntegerExact()),
          parser(BigDecimal.class, Coercions::decimal),
          parser(Number.class, Coercions::decimal),
          parser(Float.class, text -> inRange(Float.valueOf(text), text)),
          parser(Double.class, text -> inRange(Double.valueOf(text), text)),
          parser(UUID.class, UUID::fromString),
          parser(LocalDate.class, LocalDate::parse),
          parser(LocalTime.class, Coercions::time),
          parser(LocalDateTime.class, Coercions::dateTime),
          parser(Instant.class, Instant::parse),
          parser(OffsetDateTime.class, OffsetDateTime::parse),
          parser(OffsetTime.class, OffsetTime::parse),
          parser(ZonedDateTime.class, ZonedDateTime::parse),
          parser(ZoneId.class, ZoneId::of),
          parser(ZoneOffset.class, ZoneOffset::of),
          parser(Year.class, Year::parse),
          parser(MonthDay.class, MonthDay::parse),
          parser(YearMonth.class, YearMonth::parse),
          parser(Duration.class, Duration::parse),
          parser(Period.class, Period::parse),
          parser(Date.class, text -> new Date(millis(text))),
          parser(java.sql.Date.class, text -> new java.sql.Date(millis(text))),
          parser(java.sql.Time.class, text -> new java.sql.Time(millis(text))),
          parser(java.sql.Timestamp.class, text -> new java.sql.Timestamp(millis(text))));

  private Coercions() {}

  private static Map.Entry<Class<?>, Function<String, Object>> parser(
      Class<?> type, Function<String, Object> parse) {
    return Map.entry(type, parse);
  }

  /** Converts the value to this type, which must not be primitive. Returns null if it cannot. */
  static @Nullable Object convert(Object value, Class<?> type) {
    Function<String, Object> parser = PARSERS.get(type);
    try {
      if (value instanceof Date date && Date.class.isAssignableFrom(type)) {
        return convert(date.getTime(), type);
      } else if (value instanceof Number number && type == Boolean.class) {
        return number.doubleValue() != 0;
      } else if (value instanceof String && type.isEnum()) {
        return Arrays.stream(type.getEnumConstants())
            .filter(constant -> ((Enum<?>) constant).name().equals(value))
            .findAny()
            .orElse(null);
      }
      boolean plain =
          value instanceof String
              || value instanceof Number
              || value instanceof Boolean
              || value instanceof Character;
      return plain && parser != null ? parser.apply(value.toString()) : null;
    } catch (IllegalArgumentException | ArithmeticException | DateTimeException unreadable) {
      return null;
    }
  }

  private static BigDecimal decimal(String text) {
    require(text.length() <= MAX_DIGITS);
    var number = new BigDecimal(text);
    require(Math.abs((long) number.scale()) <= MAX_DIGITS);
    return number;
  }

  private static Number inRange(Number parsed, String text) {
    require(!Double.isInfinite(parsed.doubleValue()) || text.contains("Infinity"));
    return parsed;
  }

  private static Character character(String text) {
    require(text.length() == 1);
    return text.charAt(0);
  }

  private static Boolean flag(String text) {
    require(text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false"));
    return Boolean.valueOf(text);
  }

  /** As in Dubbo, a full date and time is accepted too, and its time is used. */
  private static LocalTime time(String text) {
    return text.contains("-") ? dateTime(text).toLocalTime() : LocalTime.parse(text);
  }

  private static LocalDateTime dateTime(String text) {
    return LocalDateTime.parse(text.replace(' ', 'T'));
  }

  /** Milliseconds since 1970, or a date and time in this JVM's zone. */
  private static long millis(String text) {
    return text.contains(":")
        ? dateTime(text).atZone(ZoneId.systemDefault()).toInstant().toEpochMilli()
        : decimal(text).longValueExact();
  }

  private static void require(boolean wellFormed) {
    if (!wellFormed) {
      throw new IllegalArgumentException();
    }
  }
}
