package io.covey.interop;

import java.io.Serializable;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.Period;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Times, big numbers and enums, around content of any type.
 *
 * @param <T> what is billed
 */
public final class Invoice<T> implements Serializable {
  private static final long serialVersionUID = 1;

  public @Nullable LocalDate due;
  public @Nullable LocalTime closes;
  public @Nullable LocalDateTime printed;
  public @Nullable Instant sent;
  public @Nullable OffsetDateTime seen;
  public @Nullable ZonedDateTime paid;
  public @Nullable Duration took;
  public @Nullable Period term;
  public @Nullable BigInteger number;
  public @Nullable BigDecimal total;
  public List<T> items = new ArrayList<>();
  public Map<Order.Status, List<Long>> orders = new HashMap<>();
}
