package io.covey.cluster.internal.mock;

import java.sql.Timestamp;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeParseException;
import java.util.Date;
import org.jspecify.annotations.Nullable;

/** The dates and times of a mock's value. */
@SuppressWarnings({"JavaUtilDate", "JavaTimeDefaultTimeZone"}) // As Dubbo reads them.
final class MockTimes {
  private MockTimes() {}

  /**
   * Reads milliseconds since the epoch, or ISO text with a {@code T} or a space. Without an offset,
   * that is in this machine's zone.
   *
   * @return null if the type is not a date or a time
   */
  static @Nullable Object parse(String text, Class<?> type) {
    try {
      return switch (type.getName()) {
        case "java.util.Date" -> new Date(millis(text));
        case "java.sql.Date" -> new java.sql.Date(millis(text));
        case "java.sql.Timestamp" -> Timestamp.from(moment(text).toInstant());
        case "java.time.Instant" -> moment(text).toInstant();
        case "java.time.ZonedDateTime" -> moment(text);
        case "java.time.OffsetDateTime" -> moment(text).toOffsetDateTime();
        case "java.time.LocalDateTime" -> moment(text).toLocalDateTime();
        case "java.time.LocalDate" -> moment(text).toLocalDate();
        case "java.time.LocalTime" -> LocalTime.parse(text);
        case "java.time.Duration" -> Duration.parse(text);
        default -> null;
      };
    } catch (DateTimeParseException e) {
      throw new IllegalArgumentException(text + " does not fit " + type.getSimpleName(), e);
    }
  }

  private static long millis(String text) {
    return moment(text).toInstant().toEpochMilli();
  }

  private static ZonedDateTime moment(String text) {
    ZoneId own = ZoneId.systemDefault();
    if (text.matches("-?\\d+")) {
      return Instant.ofEpochMilli(Long.parseLong(text)).atZone(own);
    }
    String iso = text.replace(' ', 'T');
    if (!iso.contains("T")) {
      return LocalDate.parse(iso).atStartOfDay(own);
    }
    return iso.matches(".*T[\\d:.]+")
        ? LocalDateTime.parse(iso).atZone(own)
        : ZonedDateTime.parse(iso);
  }
}
