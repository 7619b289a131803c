package io.covey.netty.internal.hessian;

import io.covey.internal.reflect.Types;
import io.covey.internal.text.Text;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** An object that is built from its parts once they are all known: a record, an enum, a value. */
final class ValueForm extends Form {
  private final Function<Object, @Nullable Object[]> split;
  private final Function<@Nullable Object[], Object> build;

  ValueForm(
      Class<?> type,
      String wireName,
      List<String> fieldNames,
      List<Type> fieldTypes,
      Function<Object, @Nullable Object[]> split,
      Function<@Nullable Object[], Object> build) {
    super(type, wireName, fieldNames, fieldTypes);
    this.split = split;
    this.build = build;
  }

  static ValueForm ofEnum(Class<?> type) {
    return new ValueForm(
        type,
        type.getName(),
        List.of("name"),
        List.of(String.class),
        value -> new Object[] {((Enum<?>) value).name()},
        parts -> constant(type, String.valueOf(parts[0])));
  }

  @SuppressWarnings({"unchecked", "rawtypes"}) // The type is an enum.
  static Object constant(Class<?> type, String name) {
    try {
      return Enum.valueOf((Class) type, name);
    } catch (IllegalArgumentException e) {
      throw new CodecException(
          "enum " + type.getName() + " has no constant " + Text.printable(name));
    }
  }

  static ValueForm ofRecord(Class<?> type) {
    List<RecordComponent> components = List.of(type.getRecordComponents());
    Class<?>[] erased = components.stream().map(RecordComponent::getType).toArray(Class<?>[]::new);
    List<Method> accessors = components.stream().map(RecordComponent::getAccessor).toList();
    accessors.forEach(Method::trySetAccessible);
    Constructor<?> canonical;
    try {
      canonical = type.getDeclaredConstructor(erased);
    } catch (NoSuchMethodException e) {
      throw CodecException.about(type, e);
    }
    canonical.trySetAccessible();
    return new ValueForm(
        type,
        type.getName(),
        components.stream().map(RecordComponent::getName).toList(),
        components.stream().map(RecordComponent::getGenericType).toList(),
        value -> {
          @Nullable Object[] parts = new Object[erased.length];
          for (int i = 0; i < parts.length; i++) {
            parts[i] = Access.call(accessors.get(i), value);
          }
          return parts;
        },
        parts -> {
          for (int i = 0; i < parts.length; i++) {
            parts[i] = parts[i] == null ? Types.zeroOf(erased[i]) : parts[i];
          }
          return Access.construct(canonical, parts);
        });
  }

  @Override
  @Nullable Object[] split(Object value) {
    return split.apply(value);
  }

  /** Builds the object. A part that was not sent is null. */
  Object build(@Nullable Object[] parts) {
    try {
      return build.apply(parts);
    } catch (RuntimeException e) {
      throw CodecException.about(type, e);
    }
  }
}
