package io.covey.netty.internal.generic;

import io.covey.internal.reflect.Types;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A class seen as named properties, by the names that Dubbo's generic calls give them. */
final class Bean {
  /** The entry of a map that names the class that the map stands for. */
  static final String CLASS = "class";

  private static final Pattern GETTER = Pattern.compile("(?:get|is)(.+)");
  private static final Pattern SETTER = Pattern.compile("set(.+)");

  private final Class<?> type;
  private final Map<String, Getter> getters = new TreeMap<>();
  private final Map<String, Slot> slots = new HashMap<>();

  interface Getter {
    @Nullable Object get(Object bean) throws ReflectiveOperationException;
  }

  interface Setter {
    void set(Object bean, @Nullable Object value) throws ReflectiveOperationException;
  }

  /** A property that can be written. */
  record Slot(Type type, Setter setter) {}

  Bean(Class<?> type) {
    this.type = type;
    if (type.isRecord()) {
      for (RecordComponent component : type.getRecordComponents()) {
        Method accessor = open(component.getAccessor());
        getters.put(component.getName(), bean -> accessor.invoke(bean));
      }
      return;
    }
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
        // Later ones win: a real method over its bridge, the property's own setter over an
        // overload.
        .sorted(
            Comparator.comparing((Method method) -> takesOwnType(method, fields))
                .thenComparing(method -> !method.isBridge())
                .thenComparing(Method::toString))
        .forEach(method -> addAccessor(open(method)));
  }

  /** The JDK's classes are values, and are never taken apart or put together. */
  static boolean isPlatform(Class<?> type) {
    ClassLoader loader = type.getClassLoader();
    return loader == null || loader.equals(ClassLoader.getPlatformClassLoader());
  }

  private void addField(Field field) {
    int modifiers = field.getModifiers();
    if (!Modifier.isTransient(modifiers)) {
      slots.put(field.getName(), new Slot(field.getGenericType(), field::set));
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
      slots.put(written, new Slot(method.getGenericParameterTypes()[0], setter));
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

  Map<String, Getter> getters() {
    return getters;
  }

  @Nullable Slot slot(@Nullable Object property) {
    return slots.get(property);
  }

  /** An instance from the constructor with the fewest parameters, given zeros and nulls. */
  Object blank() throws ReflectiveOperationException {
    Constructor<?> constructor =
        Arrays.stream(type.getDeclaredConstructors())
            .min(Comparator.comparingInt(Constructor::getParameterCount))
            .orElseThrow(InstantiationException::new);
    return open(constructor)
        .newInstance(Arrays.stream(constructor.getParameterTypes()).map(Types::zeroOf).toArray());
  }

  static <A extends AccessibleObject> A open(A member) {
    member.trySetAccessible();
    return member;
  }
}
