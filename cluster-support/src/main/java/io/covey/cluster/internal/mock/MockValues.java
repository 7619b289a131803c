package io.covey.cluster.internal.mock;

import io.covey.cluster.internal.rule.RuleYaml;
import io.covey.internal.reflect.BeanType;
import io.covey.internal.reflect.Types;
import io.covey.internal.setting.Setting;
import java.lang.reflect.Array;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The values of {@code mock="return ..."}. Only classes that the method declares are built. */
final class MockValues {
  /** How deep {@code return empty} fills a bean, which may refer to its own type. */
  private static final int EMPTY_DEPTH = 2;

  private MockValues() {}

  /**
   * Gives a new value each time, since callers may change it.
   *
   * @throws IllegalArgumentException if the text does not fit the type
   */
  static Supplier<@Nullable Object> of(String text, Type type) {
    Class<?> raw = Types.boxed(Types.erase(type));
    if (text.isEmpty() || text.equals("null") || raw == Void.class) {
      return () -> null;
    }
    Supplier<@Nullable Object> values;
    if (text.equals("empty")) {
      values = () -> empty(type, EMPTY_DEPTH);
    } else {
      Object parsed = parse(text.replace('`', '"'), raw);
      values = () -> convert(parsed, type);
    }
    @SuppressWarnings("unused") // Made now, so that a value that does not fit fails start-up.
    Object trial = values.get();
    return values;
  }

  private static @Nullable Object parse(String text, Class<?> type) {
    char first = text.charAt(0);
    if (text.length() > 1 && (first == '"' || first == '\'') && text.endsWith("" + first)) {
      return text.substring(1, text.length() - 1);
    }
    return type == String.class ? text : RuleYaml.load(text);
  }

  private static @Nullable Object convert(@Nullable Object value, Type type) {
    Class<?> raw = Types.erase(type);
    if (value == null) {
      return Types.zeroOf(raw);
    } else if (value instanceof List<?> items) {
      return sequence(items, type);
    } else if (!(value instanceof Map<?, ?> entries)) {
      return scalar(value, Types.boxed(raw));
    } else if (raw == Object.class || Map.class.isAssignableFrom(raw)) {
      Map<@Nullable Object, @Nullable Object> map =
          raw.isAssignableFrom(LinkedHashMap.class) ? new LinkedHashMap<>() : new TreeMap<>();
      entries.forEach(
          (k, v) -> {
            Object key = convert(k, argument(type, 0));
            if (map instanceof TreeMap && !(key instanceof Comparable)) {
              throw misfit("a key that cannot be sorted", raw);
            }
            map.put(key, convert(v, argument(type, 1)));
          });
      return checked(map, raw);
    } else {
      return bean(
          raw,
          bean -> entries.keySet(),
          (name, fieldType) -> convert(entries.get(name), Types.resolve(fieldType, type)));
    }
  }

  private static Object sequence(List<?> items, Type type) {
    Class<?> raw = Types.erase(type);
    if (raw.isArray()) {
      Object array = Array.newInstance(raw.getComponentType(), items.size());
      for (int i = 0; i < items.size(); i++) {
        Array.set(array, i, convert(items.get(i), raw.getComponentType()));
      }
      return array;
    }
    Collection<@Nullable Object> collection =
        Set.class.isAssignableFrom(raw) ? new LinkedHashSet<>() : new ArrayList<>();
    items.forEach(item -> collection.add(convert(item, argument(type, 0))));
    return checked(collection, raw);
  }

  private static Object scalar(Object value, Class<?> type) {
    String text = value.toString();
    if (type.isEnum()) {
      return Arrays.stream(type.getEnumConstants())
          .filter(constant -> ((Enum<?>) constant).name().equals(text))
          .findFirst()
          .orElseThrow(() -> misfit(text, type));
    }
    return switch (type.getName()) {
      case "java.lang.String" -> text;
      case "java.lang.Boolean" -> Setting.flag("the value", false).parse("the value", text);
      case "java.lang.Character" ->
          checked(text.length() == 1 ? (Object) text.charAt(0) : text, type);
      case "java.lang.Byte" -> Byte.valueOf(text);
      case "java.lang.Short" -> Short.valueOf(text);
      case "java.lang.Integer" -> Integer.valueOf(text);
      case "java.lang.Long" -> Long.valueOf(text);
      case "java.lang.Float" -> Float.valueOf(text);
      case "java.lang.Double" -> Double.valueOf(text);
      case "java.math.BigInteger" -> new BigInteger(text);
      case "java.math.BigDecimal" -> new BigDecimal(text);
      case "java.util.UUID" -> UUID.fromString(text);
      default -> checked(Objects.requireNonNullElse(MockTimes.parse(text, type), value), type);
    };
  }

  private static @Nullable Object empty(Type type, int depth) {
    Class<?> raw = Types.boxed(Types.erase(type));
    if (raw == String.class) {
      return "";
    } else if (raw == Boolean.class) {
      return false;
    } else if (raw == Character.class) {
      return '\0';
    } else if (Number.class.isAssignableFrom(raw)) {
      return scalar(0, raw);
    } else if (raw.isArray() || Collection.class.isAssignableFrom(raw)) {
      return sequence(List.of(), type);
    } else if (Map.class.isAssignableFrom(raw)) {
      return convert(Map.of(), type);
    } else if (depth == 0 || !isBean(raw)) {
      return null;
    }
    return bean(raw, BeanType::writableNames, (name, fieldType) -> empty(fieldType, depth - 1));
  }

  private static boolean isBean(Class<?> type) {
    return !type.isEnum()
        && !Modifier.isAbstract(type.getModifiers())
        && !type.getName().startsWith("java.");
  }

  private static Object bean(
      Class<?> type, Function<BeanType, Collection<?>> given, BeanType.Values values) {
    if (!isBean(type)) {
      throw misfit("an object", type);
    }
    try {
      BeanType bean = BeanType.byFields(type);
      return bean.build(given.apply(bean), values, created -> {});
    } catch (ReflectiveOperationException e) {
      throw new IllegalArgumentException(type.getName() + " cannot be built: " + e, e);
    }
  }

  private static Type argument(Type type, int index) {
    return type instanceof ParameterizedType generic
            && index < generic.getActualTypeArguments().length
        ? generic.getActualTypeArguments()[index]
        : Object.class;
  }

  private static Object checked(Object value, Class<?> type) {
    if (!type.isInstance(value)) {
      throw misfit(value, type);
    }
    return value;
  }

  private static IllegalArgumentException misfit(Object value, Class<?> type) {
    return new IllegalArgumentException(value + " does not fit " + type.getSimpleName());
  }
}
