package io.covey.netty.internal.hessian;

import io.covey.netty.internal.hessian.Declared.Layout;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Field;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Joins a step for each of a bean's fields into one method handle, on first use. The JVM compiles
 * that as if the fields had been named in source, without the checks that reflection makes on each
 * access. Thread-safe.
 */
final class FieldSequence {
  /** Until they are compiled the handles take much stack, so deeper objects go without them. */
  private static final int MAX_DEPTH = 32;

  private final List<Field> fields;
  private final Steps steps;
  private final boolean possible;
  private volatile @Nullable MethodHandle joined;

  /**
   * What to do with each kind of field.
   *
   * @param lookup of a class with the methods {@code int32}, {@code int64}, {@code flag}, {@code
   *     text} and {@code other}. Each takes the field's getter or setter, its position, the layout
   *     and the bean
   * @param sets whether they take the setter
   */
  record Steps(MethodHandles.Lookup lookup, boolean sets) {}

  FieldSequence(List<Field> fields, Steps steps) {
    this.fields = fields;
    this.steps = steps;
    this.possible = !fields.isEmpty() && fields.stream().allMatch(Field::trySetAccessible);
  }

  /**
   * Takes an object of the steps' class, the layout and the bean. Null if the fields have to be
   * taken one by one.
   */
  @Nullable MethodHandle at(int depth) {
    if (!possible || depth > MAX_DEPTH) {
      return null;
    }
    MethodHandle known = joined;
    if (known == null) {
      known = join(0, fields.size());
      joined = known;
    }
    return known;
  }

  /** By halves, since the JVM inlines only to some depth. */
  private MethodHandle join(int from, int to) {
    int middle = (from + to) / 2;
    return middle == from
        ? step(from)
        : MethodHandles.foldArguments(join(middle, to), join(from, middle));
  }

  private MethodHandle step(int position) {
    Field field = fields.get(position);
    Class<?> type = field.getType();
    String name =
        switch (type.getName()) {
          case "int" -> "int32";
          case "long" -> "int64";
          case "boolean" -> "flag";
          case "java.lang.String" -> "text";
          default -> "other";
        };
    Class<?> value = type.isPrimitive() && !name.equals("other") ? type : Object.class;
    MethodHandles.Lookup lookup = steps.lookup();
    try {
      MethodHandle accessor =
          steps.sets()
              ? lookup
                  .unreflectSetter(field)
                  .asType(MethodType.methodType(void.class, Object.class, value))
              : lookup.unreflectGetter(field).asType(MethodType.methodType(value, Object.class));
      var shape =
          MethodType.methodType(
              void.class, MethodHandle.class, int.class, Layout.class, Object.class);
      return MethodHandles.insertArguments(
          lookup.findVirtual(lookup.lookupClass(), name, shape), 1, accessor, position);
    } catch (ReflectiveOperationException e) {
      throw CodecException.about(field.getDeclaringClass(), e);
    }
  }
}
