package io.covey.netty.internal.hessian;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reflection that needs no {@code --add-opens}. Every failure is a {@link CodecException}. */
final class Access {
  private Access() {}

  /** Reads and writes one field. */
  interface Slot {
    @Nullable Object get(Object owner) throws Throwable;

    void set(Object owner, @Nullable Object value) throws Throwable;
  }

  private record Open(Field field) implements Slot {
    @Override
    public @Nullable Object get(Object owner) throws IllegalAccessException {
      return field.get(owner);
    }

    @Override
    public void set(Object owner, @Nullable Object value) throws IllegalAccessException {
      field.set(owner, value);
    }
  }

  private record Closed(MethodHandle getter, MethodHandle setter) implements Slot {
    @Override
    public @Nullable Object get(Object owner) throws Throwable {
      return getter.invoke(owner);
    }

    @Override
    public void set(Object owner, @Nullable Object value) throws Throwable {
      setter.invoke(owner, value);
    }
  }

  /** Only a field in a closed module, such as those of the JDK's exceptions, needs Unsafe. */
  static Slot slot(Field field) {
    if (field.trySetAccessible()) {
      return new Open(field);
    }
    try {
      Class<?> api = Class.forName("sun.misc.Unsafe");
      Field instance = api.getDeclaredField("theUnsafe");
      instance.setAccessible(true);
      Object unsafe = instance.get(null);
      Object offset = api.getMethod("objectFieldOffset", Field.class).invoke(unsafe, field);
      Class<?> kind = field.getType().isPrimitive() ? field.getType() : Object.class;
      String name = kind.getSimpleName();
      String suffix = Character.toUpperCase(name.charAt(0)) + name.substring(1);
      var lookup = MethodHandles.publicLookup();
      var get =
          lookup.bind(
              unsafe, "get" + suffix, MethodType.methodType(kind, Object.class, long.class));
      var put =
          lookup.bind(
              unsafe,
              "put" + suffix,
              MethodType.methodType(void.class, Object.class, long.class, kind));
      // Unsafe checks nothing, so the handles cast both the owner and the value.
      Class<?> owner = field.getDeclaringClass();
      return new Closed(
          MethodHandles.insertArguments(get, 1, offset).asType(MethodType.methodType(kind, owner)),
          MethodHandles.insertArguments(put, 1, offset)
              .asType(MethodType.methodType(void.class, owner, field.getType())));
    } catch (ReflectiveOperationException e) {
      throw CodecException.about(field.getDeclaringClass(), e);
    }
  }

  /** The constructor without parameters, if there is one that can be called. */
  static @Nullable Constructor<?> plainConstructor(Class<?> type) {
    if (!Modifier.isAbstract(type.getModifiers())) {
      for (Constructor<?> constructor : type.getDeclaredConstructors()) {
        if (constructor.getParameterCount() == 0 && constructor.trySetAccessible()) {
          return constructor;
        }
      }
    }
    return null;
  }

  /** A constructor that runs none of the class's own code, as Java serialization uses. */
  static Constructor<?> bareConstructor(Class<?> type) {
    Class<?> root = Throwable.class.isAssignableFrom(type) ? Throwable.class : Object.class;
    try {
      Class<?> api = Class.forName("sun.reflect.ReflectionFactory");
      return (Constructor<?>)
          api.getMethod("newConstructorForSerialization", Class.class, Constructor.class)
              .invoke(
                  api.getMethod("getReflectionFactory").invoke(null), type, root.getConstructor());
    } catch (ReflectiveOperationException e) {
      throw CodecException.about(type, e);
    }
  }

  static Object construct(Constructor<?> constructor, @Nullable Object... arguments) {
    try {
      return constructor.newInstance(arguments);
    } catch (ReflectiveOperationException e) {
      throw CodecException.about(constructor.getDeclaringClass(), e);
    }
  }

  /** The class's {@code readResolve} or {@code writeReplace}, its own or inherited. */
  static @Nullable Method hook(Class<?> type, String name) {
    for (Class<?> each = type; each != null; each = each.getSuperclass()) {
      for (Method method : each.getDeclaredMethods()) {
        if (method.getName().equals(name) && method.getParameterCount() == 0) {
          boolean applies = each == type || !Modifier.isPrivate(method.getModifiers());
          return applies && method.trySetAccessible() ? method : null;
        }
      }
    }
    return null;
  }

  /**
   * The {@code readObject} or {@code writeObject} that this very class declares, even in a closed
   * module.
   */
  static Optional<MethodHandle> streamHook(Class<?> type, String name) {
    try {
      Class<?> api = Class.forName("sun.reflect.ReflectionFactory");
      Object factory = api.getMethod("getReflectionFactory").invoke(null);
      return Optional.ofNullable(
          (MethodHandle)
              api.getMethod(name + "ForSerialization", Class.class).invoke(factory, type));
    } catch (ReflectiveOperationException e) {
      throw CodecException.about(type, e);
    }
  }

  static @Nullable Object call(Method method, @Nullable Object target, Object... arguments) {
    try {
      return method.invoke(target, arguments);
    } catch (ReflectiveOperationException e) {
      throw CodecException.about(
          target == null ? method.getDeclaringClass() : target.getClass(), e);
    }
  }
}
