package io.covey.netty.internal.hessian;

import io.covey.rpc.GenericException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An ordinary object, which is made first and then given its fields, so it may be in a cycle. */
final class BeanForm extends Form {
  private static final StackTraceElement[] NO_TRACE = {};

  private final Access.Slot[] slots;
  private final @Nullable Constructor<?> plainConstructor;
  private final @Nullable Method writeReplace;
  private final @Nullable Method readResolve;
  private volatile @Nullable Constructor<?> bareConstructor;

  private BeanForm(Class<?> type, List<Field> fields) {
    super(
        type,
        type == GenericException.class ? BuiltInTypes.GENERIC_EXCEPTION : Catalog.wireName(type),
        fields.stream().map(Field::getName).toList(),
        fields.stream().map(Field::getGenericType).toList());
    this.slots = fields.stream().map(Access::slot).toArray(Access.Slot[]::new);
    this.plainConstructor = Access.plainConstructor(type);
    this.writeReplace = Access.hook(type, "writeReplace");
    this.readResolve = Access.hook(type, "readResolve");
  }

  static BeanForm of(Class<?> type) {
    if (Modifier.isAbstract(type.getModifiers()) || hasAnotherEncoding(type)) {
      throw new CodecException("class " + type.getName() + " cannot travel as an object's fields");
    }
    var fields = new ArrayList<Field>();
    for (Class<?> each = type; each != null; each = each.getSuperclass()) {
      fields.addAll(0, Arrays.stream(each.getDeclaredFields()).filter(BeanForm::travels).toList());
    }
    return new BeanForm(type, fields);
  }

  /**
   * Whether this is a JDK class that would arrive empty or broken if it were copied field by field,
   * such as a collection.
   */
  private static boolean hasAnotherEncoding(Class<?> type) {
    return type.getName().startsWith("java.")
        && !Throwable.class.isAssignableFrom(type)
        && (Stream.of(CharSequence.class, Collection.class, Map.class, Enum.class)
                .anyMatch(family -> family.isAssignableFrom(type))
            || Arrays.stream(type.getDeclaredMethods())
                .anyMatch(method -> method.getName().equals("writeReplace")));
  }

  static boolean travels(Field field) {
    return (field.getModifiers() & (Modifier.STATIC | Modifier.TRANSIENT)) == 0;
  }

  @Override
  @Nullable Object[] split(Object value) {
    if (value instanceof Throwable exception) {
      var unused = exception.getStackTrace(); // The field is filled in on first use.
    }
    @Nullable Object[] values = new Object[slots.length];
    try {
      for (int i = 0; i < values.length; i++) {
        values[i] = slots[i].get(value);
      }
    } catch (Throwable e) {
      throw CodecException.about(type, e);
    }
    if (type == NullPointerException.class) { // The JVM's helpful message is not in the field.
      values[fieldNames.indexOf(StandIn.MESSAGE)] = ((Throwable) value).getMessage();
    }
    return values;
  }

  /**
   * Creates an object with its constructor without parameters, so that fields have their initial
   * values. If that is not possible, none of the class's constructors runs.
   */
  Object create() {
    Object bean = construct();
    if (bean instanceof Throwable exception) {
      exception.setStackTrace(NO_TRACE);
    }
    return bean;
  }

  private Object construct() {
    if (plainConstructor != null) {
      try {
        return Access.construct(plainConstructor);
      } catch (CodecException refused) {
        // Some classes have that constructor only to forbid its use.
      }
    }
    Constructor<?> bare = bareConstructor;
    if (bare == null) {
      bare = Access.bareConstructor(type);
      bareConstructor = bare;
    }
    return Access.construct(bare);
  }

  /** A null leaves a primitive field as it is. */
  void set(Object bean, int field, @Nullable Object value) {
    if (value == null && fieldTypes.get(field) instanceof Class<?> plain && plain.isPrimitive()) {
      return;
    }
    try {
      slots[field].set(bean, value);
    } catch (Throwable e) {
      throw CodecException.about(type, e);
    }
  }

  boolean replaces() {
    return writeReplace != null;
  }

  @Nullable Object replace(Object bean) {
    return writeReplace == null ? bean : Access.call(writeReplace, bean);
  }

  boolean resolves() {
    return readResolve != null;
  }

  Object resolve(Object bean) {
    Object resolved = readResolve == null ? bean : Access.call(readResolve, bean);
    if (resolved == null) { // This is how Hessian's handles report a date that does not exist.
      throw new CodecException("class " + type.getName() + " holds no valid value");
    }
    return resolved;
  }
}
