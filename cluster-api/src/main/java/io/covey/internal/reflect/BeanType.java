package io.covey.internal.reflect;

import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A bean or record class, seen as named properties. It builds instances from the values of a mock
 * or a generic call. Immutable.
 *
 * <p>It builds any class that it is given. A caller that takes class names from a peer must check
 * them against the allow-list first.
 */
public final class BeanType {
  private static final Pattern GETTER = Pattern.compile("(?:get|is)(.+)");
  private static final Pattern SETTER = Pattern.compile("set(.+)");

  private final Class<?> type;
  private final boolean anyConstructor;
  private final Map<String, Getter> getters = new TreeMap<>();

  /** A name has several slots if a subclass shadows a field, and both fields are written. */
  private final Map<String, List<Slot>> slots = new LinkedHashMap<>();

  /** Reads one property. */
  public interface Getter {
    @Nullable Object get(Object bean) throws ReflectiveOperationException;
  }

  /** Gives the value of a property, converted to the property's declared type. */
  public interface Values {
    @Nullable Object of(String property, Type declared) throws ReflectiveOperationException;
  }

  private interface Setter {
    void set(Object bean, @Nullable Object value) throws ReflectiveOperationException;
  }

  /** A field or setter through which a property is written. */
  private record Slot(Type type, Setter setter) {}

  private BeanType(Class<?> type, boolean anyConstructor) {
    this.type = type;
    this.anyConstructor = anyConstructor;
  }

  /**
   * The view that mocks use. Every instance field is a property and is written directly, so no
   * setter runs. A class needs a constructor without parameters. There are no getters.
   */
  public static BeanType byFields(Class<?> type) {
    var bean = new BeanType(type, /* anyConstructor= */ false);
    for (Class<?> owner = type; owner != null; owner = owner.getSuperclass()) {
      for (Field field : owner.getDeclaredFields()) {
        if (!Modifier.isStatic(field.getModifiers()) && field.trySetAccessible()) {
          bean.slots
              .computeIfAbsent(field.getName(), unused -> new ArrayList<>())
              .add(new Slot(field.getGenericType(), field::set));
        }
      }
    }
    return bean;
  }

  /**
   * The view that generic calls use, with the property names that Dubbo gives. A setter is
   * preferred to its field, and transient fields are left out. An instance comes from the
   * constructor with the fewest parameters, which is given zeros and nulls.
   */
  public static BeanType byAccessors(Class<?> type) {
    var bean = new BeanType(type, /* anyConstructor= */ true);
    if (type.isRecord()) {
      for (RecordComponent component : type.getRecordComponents()) {
        Method accessor = open(component.getAccessor());
        bean.getters.put(component.getName(), instance -> accessor.invoke(instance));
      }
    } else {
      bean.addFieldsAndAccessors();
    }
    return bean;
  }

  private void addFieldsAndAccessors() {
    var fields = new HashMap<String, Field>();
    for (Class<?> c = type; c != null && !isPlatform(c); c = c.getSuperclass()) {
      for (Field field : c.getDeclaredFields()) {
        if (!Modifier.isStatic(field.getModifiers()) && !field.isSynthetic()) {
          fields.putIfAbsent(field.getName(), open(field));
        }
      }
    }
    fields.values().forEach(this::addField);
    Arrays.stream(type.getMethods())
        .filter(m -> !Modifier.isStatic(m.getModifiers()) && !isPlatform(m.getDeclaringClass()))
        // A later method replaces an earlier one. So a real method wins over its bridge, and the
        // setter that takes the property's own type wins over an overload.
        .sorted(
            Comparator.comparing((Method method) -> takesOwnType(method, fields))
                .thenComparing(method -> !method.isBridge())
                .thenComparing(Method::toString))
        .forEach(method -> addAccessor(open(method)));
  }

  /** Whether the class is the JDK's. Generic calls treat those as plain values, never as beans. */
  public static boolean isPlatform(Class<?> type) {
    ClassLoader loader = type.getClassLoader();
    return loader == null || loader.equals(ClassLoader.getPlatformClassLoader());
  }

  private void addField(Field field) {
    int modifiers = field.getModifiers();
    if (!Modifier.isTransient(modifiers)) {
      slots.put(field.getName(), List.of(new Slot(field.getGenericType(), field::set)));
      if (Modifier.isPublic(modifiers)) {
        getters.put(field.getName(), field::get);
      }
    }
  }

  private void addAccessor(Method method) {
    String read = property(GETTER, method);
    String written = property(SETTER, method);
    if (read != null && method.getParameterCount() == 0 && method.getReturnType() != void.class) {
      getters.put(read, bean -> method.invoke(bean));
    } else if (written != null && method.getParameterCount() == 1) {
      Setter setter = (bean, value) -> method.invoke(bean, value);
      slots.put(written, List.of(new Slot(method.getGenericParameterTypes()[0], setter)));
    }
  }

  /** Whether it is a setter that takes the type of its field or its getter. */
  private boolean takesOwnType(Method setter, Map<String, Field> fields) {
    String name = property(SETTER, setter);
    if (name == null || setter.getParameterCount() != 1) {
      return false;
    }
    Class<?> taken = setter.getParameterTypes()[0];
    Field field = fields.get(name);
    return field != null
        ? field.getType() == taken
        : Arrays.stream(type.getMethods())
            .anyMatch(m -> m.getReturnType() == taken && name.equals(property(GETTER, m)));
  }

  private static @Nullable String property(Pattern kind, Method method) {
    Matcher name = kind.matcher(method.getName());
    if (!name.matches() || Character.isLowerCase(name.group(1).charAt(0))) {
      return null;
    }
    return Character.toLowerCase(name.group(1).charAt(0)) + name.group(1).substring(1);
  }

  /** The readable properties, sorted by name. */
  public Map<String, Getter> getters() {
    return Collections.unmodifiableMap(getters);
  }

  /** The names of the properties that {@link #build} can fill. */
  public List<String> writableNames() {
    return type.isRecord()
        ? Arrays.stream(type.getRecordComponents()).map(RecordComponent::getName).toList()
        : List.copyOf(slots.keySet());
  }

  /**
   * Builds an instance.
   *
   * @param given the names of the properties to fill, in order; unknown ones are skipped. Any other
   *     property keeps its initial value, which in a record is zero or null
   * @param onCreated gets the instance as soon as it exists. For a bean that is before its
   *     properties are filled, so their values can refer back to it
   */
  public Object build(Collection<?> given, Values values, Consumer<Object> onCreated)
      throws ReflectiveOperationException {
    if (type.isRecord()) {
      Object record = newRecord(given, values);
      onCreated.accept(record);
      return record;
    }
    Object bean = newBean();
    onCreated.accept(bean);
    for (Object key : given) {
      if (key instanceof String name) {
        for (Slot slot : slots.getOrDefault(name, List.of())) {
          slot.setter().set(bean, values.of(name, slot.type()));
        }
      }
    }
    return bean;
  }

  private Object newRecord(Collection<?> given, Values values) throws ReflectiveOperationException {
    RecordComponent[] components = type.getRecordComponents();
    Class<?>[] types = new Class<?>[components.length];
    @Nullable Object[] arguments = new Object[components.length];
    for (int i = 0; i < components.length; i++) {
      String name = components[i].getName();
      types[i] = components[i].getType();
      arguments[i] =
          given.contains(name)
              ? values.of(name, components[i].getGenericType())
              : Types.zeroOf(types[i]);
    }
    return open(type.getDeclaredConstructor(types)).newInstance(arguments);
  }

  private Object newBean() throws ReflectiveOperationException {
    Constructor<?> constructor =
        anyConstructor
            ? Arrays.stream(type.getDeclaredConstructors())
                .min(Comparator.comparingInt(Constructor::getParameterCount))
                .orElseThrow(InstantiationException::new)
            : type.getDeclaredConstructor();
    return open(constructor)
        .newInstance(Arrays.stream(constructor.getParameterTypes()).map(Types::zeroOf).toArray());
  }

  private static <A extends AccessibleObject> A open(A member) {
    member.trySetAccessible();
    return member;
  }
}
