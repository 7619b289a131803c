package io.covey.netty.internal.hessian;

import static java.util.Objects.requireNonNull;

import io.covey.internal.reflect.Types;
import io.covey.rpc.GenericException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An ordinary object, which is made first and then given its fields, so it may be in a cycle. */
final class BeanForm extends Form {
  private static final StackTraceElement[] NO_TRACE = {};

  private final List<Field> fields;
  private final Access.Slot[] slots;
  private final @Nullable Constructor<?> plainConstructor;
  private final TransientState transients;
  private final boolean sentAsItIs;
  private final @Nullable Method writeReplace;
  private final @Nullable Method readResolve;
  private volatile @Nullable Constructor<?> bareConstructor;

  /** The positions of the fields that are declared as {@code Date}. */
  private final int[] dates;

  /**
   * The form that has a further field for each of those; see {@link SqlDates}. It may be this one.
   */
  final BeanForm withSqlDates;

  final FieldSequence writing;
  final FieldSequence reading;

  /** What {@link #match} gives for a peer that sends the fields as this side does. */
  private final int[] ownOrder;

  private BeanForm(Class<?> type, List<Field> fields, List<String> kinds) {
    super(
        type,
        type == GenericException.class ? BuiltInTypes.GENERIC_EXCEPTION : Catalog.wireName(type),
        Stream.concat(fields.stream().map(Field::getName), kinds.stream()).toList(),
        Stream.concat(
                fields.stream().map(Field::getGenericType),
                kinds.stream().map(kind -> Integer.class))
            .toList());
    this.dates =
        IntStream.range(0, fields.size())
            .filter(i -> fields.get(i).getType() == Date.class)
            .toArray();
    this.withSqlDates =
        kinds.size() == dates.length
            ? this
            : new BeanForm(
                type,
                fields,
                Arrays.stream(dates)
                    .mapToObj(i -> fields.get(i).getName() + SqlDates.SUFFIX)
                    .toList());
    this.fields = fields;
    this.writing = new FieldSequence(fields, FieldWriter.STEPS);
    this.reading = new FieldSequence(fields, FieldReader.STEPS);
    this.ownOrder = IntStream.range(0, fields.size()).toArray();
    this.slots = fields.stream().map(Access::slot).toArray(Access.Slot[]::new);
    this.plainConstructor = Access.plainConstructor(type);
    this.transients = new TransientState(type);
    this.sentAsItIs =
        kinds.isEmpty() && !Throwable.class.isAssignableFrom(type) && !transients.needsChecking();
    this.writeReplace = Access.hook(type, "writeReplace");
    this.readResolve = Access.hook(type, "readResolve");
  }

  static BeanForm of(Class<?> type) {
    if (Modifier.isAbstract(type.getModifiers()) || hasAnotherEncoding(type)) {
      throw new CodecException("class " + type.getName() + " cannot travel as an object's fields");
    }
    if (Date.class.isAssignableFrom(type)) {
      throw new CodecException(
          "class "
              + type.getName()
              + " was sent without its time, as Dubbo sends a subclass of Date outside a field that is declared as Date");
    }
    var fields = new ArrayList<Field>();
    for (Class<?> each = type; each != null; each = each.getSuperclass()) {
      fields.addAll(0, Arrays.stream(each.getDeclaredFields()).filter(BeanForm::travels).toList());
    }
    boolean shadows = fields.stream().map(Field::getName).distinct().count() < fields.size();
    return new BeanForm(type, shadows ? fields : inDubbosOrder(type), List.of());
  }

  /**
   * Dubbo decodes a shared value by the type of the first field that holds it, so the order
   * matters. It lists the fields from the class upwards, those of simple types first, and sends
   * that list backwards.
   */
  private static List<Field> inDubbosOrder(Class<?> type) {
    var fields = new ArrayList<Field>();
    for (Class<?> each = type; each != null; each = each.getSuperclass()) {
      Arrays.stream(each.getDeclaredFields()).filter(BeanForm::travels).forEach(fields::add);
    }
    fields.sort(Comparator.comparing(field -> !isSimple(field.getType())));
    Collections.reverse(fields);
    return fields;
  }

  private static boolean isSimple(Class<?> type) {
    return type.isPrimitive() || (type.getName().startsWith("java.lang.") && type != Object.class);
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
    transients.checkSendable(value);
    @Nullable Object[] values = new Object[fieldNames.size()];
    for (int i = 0; i < slots.length; i++) {
      values[i] = get(value, i);
    }
    for (int i = slots.length; i < values.length; i++) {
      int date = dates[i - slots.length];
      values[i] = SqlDates.kindOf(values[date]);
      values[date] =
          values[i] == null ? values[date] : SqlDates.plain(requireNonNull(values[date]));
    }
    if (type == NullPointerException.class) { // The JVM's helpful message is not in the field.
      values[fieldNames.indexOf(StandIn.MESSAGE)] = ((Throwable) value).getMessage();
    }
    return values;
  }

  /** Whether its fields can be written as they are, with no need for {@link #split}. */
  boolean isSentAsItIs() {
    return sentAsItIs;
  }

  boolean isOwnOrder(int @Nullable [] positions) {
    return Arrays.equals(positions, ownOrder);
  }

  private @Nullable Object get(Object bean, int field) {
    try {
      return slots[field].get(bean);
    } catch (Throwable e) {
      throw CodecException.about(type, e);
    }
  }

  /** The form in which this object is sent. */
  BeanForm toSend(Object bean) {
    for (int date : dates) {
      if (SqlDates.kindOf(get(bean, date)) != null) {
        return withSqlDates;
      }
    }
    return this;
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
        Object bean = Access.construct(plainConstructor);
        transients.clear(bean);
        return bean;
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

  /** A null sets a primitive field to zero. */
  void set(Object bean, int field, @Nullable Object value) {
    if (field >= slots.length) {
      int date = dates[field - slots.length];
      Object plain = get(bean, date);
      if (value instanceof Integer kind && plain != null) {
        set(bean, date, SqlDates.restore(plain, kind));
      }
      return;
    } else if (value == null
        && fieldTypes.get(field) instanceof Class<?> plain
        && plain.isPrimitive()) {
      set(bean, field, Types.zeroOf(plain));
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

  boolean needsReadObject() {
    return transients.needsReadObject();
  }

  /** Runs the {@code readObject} of an object whose fields are set. */
  void restore(Object bean) {
    if (!needsReadObject()) {
      return;
    }
    @Nullable Object[] sent = new Object[slots.length];
    Arrays.setAll(sent, i -> get(bean, i));
    transients.restore(
        bean,
        owner -> {
          for (int i = 0; i < sent.length; i++) {
            if (fields.get(i).getDeclaringClass() == owner) {
              set(bean, i, sent[i]);
            }
          }
        });
  }

  /** Runs the hooks of an object whose fields are set, and returns what stands for it. */
  Object finish(Object bean) {
    restore(bean);
    Object resolved = readResolve == null ? bean : Access.call(readResolve, bean);
    if (resolved == null) { // This is how Hessian's handles report a date that does not exist.
      throw new CodecException("class " + type.getName() + " holds no valid value");
    }
    return resolved;
  }
}
