package io.covey.netty.internal.hessian;

import static io.covey.netty.internal.hessian.Codecs.dubboReads;
import static io.covey.netty.internal.hessian.Codecs.dubboWrites;
import static io.covey.netty.internal.hessian.Codecs.echo;
import static io.covey.netty.internal.hessian.Codecs.hex;
import static io.covey.netty.internal.hessian.Codecs.read;
import static io.covey.netty.internal.hessian.Codecs.write;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.sql.Timestamp;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.Month;
import java.time.MonthDay;
import java.time.Period;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.chrono.IsoChronology;
import java.time.chrono.JapaneseDate;
import java.time.chrono.MinguoDate;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Calendar;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.GregorianCalendar;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TimeZone;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class JdkValuesTest {
  private static final LocalDateTime NOON = LocalDateTime.of(2020, 1, 2, 12, 4, 5, 6);

  static Stream<Object> values() {
    return Stream.of(
        NOON,
        NOON.toLocalDate(),
        NOON.toLocalTime(),
        NOON.atZone(ZoneId.of("Asia/Shanghai")),
        NOON.atOffset(ZoneOffset.ofHours(-3)),
        NOON.toLocalTime().atOffset(ZoneOffset.UTC),
        ZoneId.of("UTC"),
        ZoneOffset.MAX,
        Instant.MAX,
        Duration.ofSeconds(-1, 2),
        Period.of(1, -2, 3),
        Year.of(1),
        YearMonth.of(1, 2),
        MonthDay.of(2, 29),
        DayOfWeek.MONDAY,
        JapaneseDate.of(2020, 1, 2),
        MinguoDate.of(100, 1, 2),
        IsoChronology.INSTANCE,
        BigInteger.ZERO,
        BigInteger.ONE.shiftLeft(63).negate(),
        new BigDecimal("1.10"),
        new UUID(1, -2),
        new Timestamp(5),
        new java.sql.Date(5),
        new java.sql.Time(5),
        new GregorianCalendar(2020, 1, 2),
        Locale.ROOT,
        Locale.CHINA,
        Locale.ENGLISH,
        java.util.Currency.getInstance("EUR"),
        java.net.URI.create("urn:a"),
        BitSet.valueOf(new long[] {5, 6}),
        EnumSet.of(Month.MAY),
        EnumSet.noneOf(Month.class),
        String.class,
        InetAddress.getLoopbackAddress(),
        new InetSocketAddress(InetAddress.getLoopbackAddress(), 1),
        List.of(1, List.of()),
        Set.of(1, 2),
        Map.of("a", Map.of()),
        Collections.unmodifiableSortedSet(new TreeSet<>(Set.of(1))),
        Collections.synchronizedList(new ArrayList<>(List.of(1))),
        new CopyOnWriteArrayList<>(List.of(1)));
  }

  private static void assertTravelsEveryWay(Object value) {
    Object[] twice = {value, "between", value};
    assertThat(echo(twice)).isEqualTo(twice);
    assertThat(read(dubboWrites((Object) twice))).as("from Dubbo").isEqualTo(twice);
    assertThat(dubboReads(write((Object) twice))).as("to Dubbo").isEqualTo(twice);
  }

  @ParameterizedTest
  @MethodSource("values")
  void valueTravelsEveryWay(Object value) {
    assertTravelsEveryWay(value);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 15, 16, 31, 32, 1023, 1024, 32_767, 32_768, 32_769, 65_536, 200_000})
  void textAndBytesOfEveryLengthTravelEveryWay(int length) {
    byte[] bytes = new byte[length];
    new Random(length).nextBytes(bytes);
    assertTravelsEveryWay(bytes);
    assertTravelsEveryWay("a".repeat(length));
    assertTravelsEveryWay("\u00e9" + "\ud83d\ude00".repeat(length / 2));
  }

  @Test
  void whatDubboDropsSurvivesBetweenCoveys() {
    for (Object value :
        List.of(
            -0.0,
            Double.NaN,
            int[][].class,
            Timestamp.valueOf(NOON),
            Calendar.getInstance(TimeZone.getTimeZone("Asia/Tokyo")),
            Locale.forLanguageTag("zh-Hans-CN"),
            Locale.forLanguageTag("sr-Latn"),
            Locale.forLanguageTag("de-DE-1996-u-co-phonebk"))) {
      assertThat(echo(value)).isEqualTo(value);
    }
  }

  @Test
  void immutableAndSortedCollectionsKeepTheirOrder() {
    var reversed = new TreeMap<String, Integer>(Comparator.reverseOrder());
    reversed.putAll(Map.of("a", 1, "b", 2, "c", 3));
    for (Map<String, Integer> map : List.of(reversed, Collections.unmodifiableMap(reversed))) {
      assertThat(echo(map).keySet()).containsExactly("c", "b", "a");
      assertThat(echo(map.keySet())).containsExactly("c", "b", "a");
    }
  }

  @Test
  void ipv6AddressTravelsEveryWay() throws IOException {
    var address = InetAddress.getByAddress("six", hex("00000000000000000000000000000001"));
    assertThat(List.of(echo(address), read(dubboWrites(address)), dubboReads(write(address))))
        .containsOnly(address);
  }

  @Test
  void atomicsKeepTheirValues() {
    var adder = new LongAdder();
    adder.add(7);
    assertThat(echo(new AtomicLong(7))).hasValue(7);
    assertThat(echo(adder).sum()).isEqualTo(7);
    assertThat(((LongAdder) read(dubboWrites(adder))).sum()).isEqualTo(7);
  }

  @Test
  void impossibleDateIsRefused() {
    byte[] bytes = write(MonthDay.of(2, 2));
    bytes[bytes.length - 1] = bytes[bytes.length - 2] = (byte) 0x90;
    assertThatThrownBy(() -> read(bytes)).hasMessageContaining("MonthDay");
  }

  @Test
  void listThatAnOldDubboSentWithoutElementsIsExplained() {
    // List.of(1) from hessian-lite 3.2.13.
    byte[] bytes = hex("43 11 6a6176612e7574696c2e436f6c6c536572 91 03746167 60 91");
    assertThatThrownBy(() -> read(bytes))
        .hasMessageContainingAll("List.of", "without its elements");
  }
}
