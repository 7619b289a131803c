package io.covey.netty.internal.hessian;

import static io.covey.netty.internal.hessian.BuiltInTypes.HESSIAN;
import static java.util.Objects.requireNonNull;

import java.io.File;
import java.lang.reflect.Constructor;
import java.lang.reflect.Type;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Calendar;
import java.util.Collections;
import java.util.Currency;
import java.util.Date;
import java.util.EnumSet;
import java.util.GregorianCalendar;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.TimeZone;
import java.util.UUID;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Encodes the JDK's value classes in the forms that Dubbo's peers expect, using only public
 * methods. Where Dubbo's form loses something, such as a timestamp's nanoseconds, an extra field
 * carries it. Dubbo's peers skip that field.
 */
@SuppressWarnings("JavaUtilDate")
final class JdkValues {
  private static final String CALENDAR = HESSIAN + "CalendarHandle";
  private static final String ENUM_SET = HESSIAN + "EnumSetHandler";
  private static final String LOCALE = HESSIAN + "LocaleHandle";
  private static final String BIT_SET = HESSIAN + "BitSetHandle";
  private static final String ADDER = "java.util.concurrent.atomic.LongAdder$SerializationProxy";

  /** Parsing takes quadratic time. */
  private static final int MAX_DECIMAL_LENGTH = 10_000;

  private JdkValues() {}

  /** The form of a value's class, or of the class that stands for it on the wire. */
  static @Nullable Form formOf(Class<?> type, Catalog catalog) {
    String name = type.getName();
    if (name.startsWith("java.time.") && !Throwable.class.isAssignableFrom(type)) {
      return TimeValues.formOf(type, catalog);
    } else if (Calendar.class.isAssignableFrom(type) || name.equals(CALENDAR)) {
      return calendar();
    } else if (EnumSet.class.isAssignableFrom(type) || name.equals(ENUM_SET)) {
      return enumSet();
    }
    return switch (name) {
      case "java.math.BigDecimal" ->
          text(BigDecimal.class, "value", BigDecimal::toString, JdkValues::decimal);
      case "java.util.UUID" -> text(UUID.class, "value", UUID::toString, UUID::fromString);
      case "java.io.File" -> text(File.class, "value", File::getPath, File::new);
      case "java.net.URI" -> text(URI.class, "string", URI::toString, URI::create);
      case "java.util.Currency" ->
          text(Currency.class, "currencyCode", Currency::getCurrencyCode, Currency::getInstance);
      case "java.lang.Class" ->
          text(
              Class.class,
              "name",
              value -> {
                catalog.check(value);
                return value.getName();
              },
              catalog::named);
      case "java.lang.StringBuilder", "java.lang.StringBuffer" -> TextBuilders.formOf(type);
      case "javax.management.ObjectName" -> objectName(type);
      case "java.math.BigInteger" -> bigInteger();
      case "java.lang.StackTraceElement" -> stackFrame();
      case "java.sql.Date", "java.sql.Time", "java.sql.Timestamp" -> sqlDate(type);
      case "java.util.Locale", LOCALE -> locale();
      case "java.util.BitSet", BIT_SET ->
          new Fields()
              .add("words", long[].class)
              .form(
                  BitSet.class,
                  BIT_SET,
                  bits -> parts((Object) bits.toLongArray()),
                  parts -> BitSet.valueOf((long[]) requireNonNull(parts[0])));
      case "java.util.concurrent.atomic.LongAdder", ADDER -> adder();
      default -> Addresses.formOf(type);
    };
  }

  /** Collects a form's fields. */
  static final class Fields {
    private final List<String> names = new ArrayList<>();
    private final List<Type> types = new ArrayList<>();

    Fields add(String name, Class<?> type) {
      names.add(name);
      types.add(type);
      return this;
    }

    <T> ValueForm form(
        Class<T> type,
        String wireName,
        Function<T, @Nullable Object[]> split,
        Function<@Nullable Object[], Object> build) {
      return new ValueForm(
          type, wireName, names, types, value -> split.apply(type.cast(value)), build);
    }
  }

  static @Nullable Object[] parts(@Nullable Object... parts) {
    return parts;
  }

  private static <T> Form text(
      Class<T> type, String field, Function<T, String> print, Function<String, Object> parse) {
    return new Fields()
        .add(field, String.class)
        .form(
            type,
            type.getName(),
            value -> parts(print.apply(value)),
            parts -> parse.apply((String) requireNonNull(parts[0], field)));
  }

  private static BigDecimal decimal(String text) {
    if (text.length() > MAX_DECIMAL_LENGTH) {
      throw new CodecException("a BigDecimal has more than " + MAX_DECIMAL_LENGTH + " characters");
    }
    return new BigDecimal(text);
  }

  /** By reflection, since a trimmed runtime may lack its module. */
  private static <T> Form objectName(Class<T> type) {
    return text(
        type,
        "value",
        Object::toString,
        name -> {
          try {
            return Access.construct(type.getConstructor(String.class), name);
          } catch (NoSuchMethodException e) {
            throw CodecException.about(type, e);
          }
        });
  }

  private static Form bigInteger() {
    return new Fields()
        .add("signum", int.class)
        .add("mag", int[].class)
        .form(
            BigInteger.class,
            BigInteger.class.getName(),
            value -> {
              BigInteger magnitude = value.abs();
              int[] words = new int[(magnitude.bitLength() + 31) / 32];
              byte[] bytes = magnitude.toByteArray();
              for (int i = 0; i < Math.min(bytes.length, 4 * words.length); i++) {
                words[words.length - 1 - i / 4] |=
                    (bytes[bytes.length - 1 - i] & 0xff) << (i % 4 * 8);
              }
              return parts(value.signum(), words);
            },
            parts -> {
              int[] words = (int[]) requireNonNull(parts[1], "mag");
              var bytes = ByteBuffer.allocate(4 * words.length);
              bytes.asIntBuffer().put(words);
              return new BigInteger((int) requireNonNull(parts[0], "signum"), bytes.array());
            });
  }

  private static Form adder() {
    return new Fields()
        .add("value", long.class)
        .form(
            LongAdder.class,
            ADDER,
            adder -> parts(adder.sum()),
            parts -> {
              var adder = new LongAdder();
              adder.add((long) requireNonNull(parts[0], "value"));
              return adder;
            });
  }

  private static Form stackFrame() {
    var fields = new Fields();
    Stream.of(
            "classLoaderName",
            "moduleName",
            "moduleVersion",
            "declaringClass",
            "methodName",
            "fileName")
        .forEach(name -> fields.add(name, String.class));
    return fields
        .add("lineNumber", int.class)
        .form(
            StackTraceElement.class,
            StackTraceElement.class.getName(),
            frame ->
                parts(
                    frame.getClassLoaderName(),
                    frame.getModuleName(),
                    frame.getModuleVersion(),
                    frame.getClassName(),
                    frame.getMethodName(),
                    frame.getFileName(),
                    frame.getLineNumber()),
            parts ->
                new StackTraceElement(
                    (String) parts[0],
                    (String) parts[1],
                    (String) parts[2],
                    Objects.toString(parts[3], ""),
                    Objects.toString(parts[4], ""),
                    (String) parts[5],
                    parts[6] instanceof Integer line ? line : -1));
  }

  private static Form sqlDate(Class<?> type) {
    return new Fields()
        .add("value", Date.class)
        .add("nanos", Integer.class)
        .form(
            type.asSubclass(Date.class),
            type.getName(),
            date ->
                parts(
                    new Date(date.getTime()),
                    date instanceof java.sql.Timestamp stamp ? stamp.getNanos() : null),
            parts ->
                sqlDate(
                    type.getName(),
                    ((Date) requireNonNull(parts[0])).getTime(),
                    (Integer) parts[1]));
  }

  private static Object sqlDate(String className, long millis, @Nullable Integer nanos) {
    return switch (className) {
      case "java.sql.Date" -> new java.sql.Date(millis);
      case "java.sql.Time" -> new java.sql.Time(millis);
      case "java.sql.Timestamp" -> {
        var stamp = new java.sql.Timestamp(millis);
        stamp.setNanos(nanos == null ? stamp.getNanos() : nanos);
        yield stamp;
      }
      default -> new Date(millis);
    };
  }

  /**
   * The instant as a date of the class that is declared for it. A subclass's own fields keep their
   * initial values.
   */
  static Object date(Class<?> type, long millis) {
    if (type.getName().startsWith("java.")) {
      return sqlDate(type.getName(), millis, null);
    }
    Constructor<?> plain = Access.plainConstructor(type);
    var date = (Date) Access.construct(plain == null ? Access.bareConstructor(type) : plain);
    date.setTime(millis);
    return date;
  }

  /** The class as which a date is sent: its own, or the nearest parent that is the JDK's. */
  static Class<?> sentClassOf(Date date) {
    Class<?> type = date.getClass();
    while (type != Date.class && !type.getName().startsWith("java.")) {
      type = type.getSuperclass();
    }
    return type;
  }

  /** Any calendar arrives as a Gregorian one, at the same instant. */
  private static Form calendar() {
    return new Fields()
        .add("date", Date.class)
        .add("zone", String.class)
        .form(
            Calendar.class,
            CALENDAR,
            calendar -> parts(calendar.getTime(), calendar.getTimeZone().getID()),
            parts -> {
              var calendar =
                  new GregorianCalendar(
                      parts[1] instanceof String id
                          ? TimeZone.getTimeZone(id)
                          : TimeZone.getDefault());
              calendar.setTime((Date) requireNonNull(parts[0], "date"));
              return calendar;
            });
  }

  private static Form locale() {
    return new Fields()
        .add("value", String.class)
        .form(
            Locale.class,
            LOCALE,
            locale -> parts(locale.toString()),
            parts -> locale((String) requireNonNull(parts[0], "value")));
  }

  /** Reverses {@link Locale#toString}: language_COUNTRY_variant_#Script_extensions. */
  @SuppressWarnings("deprecation") // Its successor is not in JDK 17.
  private static Locale locale(String text) {
    String[] halves = text.split("_?#", 2);
    String[] names = (halves[0] + "__").split("_", 3);
    var plain = new Locale(names[0], names[1], names[2].replaceFirst("_{1,2}$", ""));
    if (halves.length == 1 || plain.hasExtensions()) {
      return plain;
    }
    String rest = halves[1].replace('_', '-');
    String script = rest.matches("[A-Z][a-z]{3}(-.*)?") ? rest.substring(0, 4) : "";
    String tag = new Locale.Builder().setLocale(plain).setScript(script).build().toLanguageTag();
    return Locale.forLanguageTag(tag + (script.isEmpty() ? "-" + rest : rest.substring(4)));
  }

  @SuppressWarnings({"unchecked", "rawtypes"}) // EnumSet checks its elements.
  private static Form enumSet() {
    return new Fields()
        .add("type", Class.class)
        .add("objects", Object[].class)
        .form(
            EnumSet.class,
            ENUM_SET,
            set -> {
              EnumSet<?> witnesses = set.isEmpty() ? EnumSet.complementOf(set) : set;
              return parts(witnesses.iterator().next().getDeclaringClass(), set.toArray());
            },
            parts -> {
              EnumSet set = EnumSet.noneOf((Class) requireNonNull(parts[0], "type"));
              Collections.addAll(set, (Object[]) requireNonNull(parts[1], "objects"));
              return set;
            });
  }
}
