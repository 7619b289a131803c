package io.covey.internal.extension;

import static java.util.Objects.requireNonNull;

import io.covey.extension.BeanLookup;
import io.covey.internal.bridge.Bridge;
import io.covey.rpc.ConfigurationException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.LoggerFactory;

/**
 * The named implementations of one interface, each made once when first asked for. An SPI entry
 * that cannot be loaded fails only the callers that ask for it. Thread-safe.
 *
 * @param <T> the extension interface
 */
public final class ExtensionLoader<T> {
  private final Class<T> type;
  private final ClassLoader classLoader;
  private final BeanLookup beans;
  private final Bridge bridge = Bridge.installed();
  private final Map<String, SpiEntry> entries;

  /**
   * The listed classes whose constructor takes another implementation. They wrap every extension,
   * innermost first.
   */
  private final List<Wrapper> wrappers = new ArrayList<>();

  private final Map<Class<?>, T> instances = new HashMap<>();

  private final Set<String> warnings = ConcurrentHashMap.newKeySet();

  private record Wrapper(SpiEntry entry, Constructor<?> constructor) {}

  ExtensionLoader(Class<T> type, ClassLoader classLoader, BeanLookup beans) {
    this.beans = beans;
    this.type = type;
    this.classLoader = classLoader;
    this.entries = SpiFiles.read(type, classLoader);
    entries.values().forEach(this::noteIfWrapper);
    wrappers.forEach(wrapper -> entries.remove(wrapper.entry().name()));
    wrappers.sort(
        Comparator.comparingInt(w -> -Activation.orderOf(w.constructor().getDeclaringClass())));
  }

  private void noteIfWrapper(SpiEntry entry) {
    if (entry.isBuiltIn()) {
      return; // They are never wrappers, and loading them all would slow start-up.
    }
    Class<?> listed;
    Constructor<?>[] constructors;
    try {
      listed = classOf(entry);
      constructors = listed.getConstructors();
    } catch (ConfigurationException | LinkageError broken) {
      return; // A broken line is reported to whoever asks for it.
    }
    for (Constructor<?> constructor : constructors) {
      Class<?> taken =
          constructor.getParameterCount() == 1 ? constructor.getParameterTypes()[0] : void.class;
      if (taken == type && type.isAssignableFrom(listed)) {
        wrappers.add(new Wrapper(entry, constructor));
      } else if (taken.getName().equals(entry.listedAs())) {
        throw entry.failure(
            type,
            "it wraps other extensions, which only an implementation of " + type.getName() + " can",
            null);
      }
    }
  }

  void warnOnce(String warning) {
    if (warnings.add(warning)) {
      LoggerFactory.getLogger(ExtensionLoader.class).warn(warning);
    }
  }

  /** All names, sorted. */
  public Set<String> names() {
    return Collections.unmodifiableSet(entries.keySet());
  }

  /**
   * The extension of that name.
   *
   * @param setting the setting that named it, for messages
   * @throws ConfigurationException listing the choices, or giving the file, line and cause
   */
  public synchronized T get(String setting, String name) {
    return instanceOf(entry(setting, name));
  }

  /** Covey's own extension of that name, even if one of the application's has taken its place. */
  public synchronized T builtIn(String name) {
    SpiEntry entry = entry(name, name);
    while (!entry.isBuiltIn()) {
      entry = requireNonNull(entry.replaced(), name);
    }
    return instanceOf(entry);
  }

  private T instanceOf(SpiEntry entry) {
    Class<?> implementation = classOf(entry);
    T instance = instances.get(implementation);
    if (instance == null) {
      instance =
          type.isAssignableFrom(implementation)
              ? type.cast(create(entry, implementation::getDeclaredConstructor))
              : type.cast(
                  bridge.adapt(type, createForeign(entry, implementation), entry.listedAs()));
      for (Wrapper wrapper : wrappers) {
        instance = type.cast(create(wrapper.entry(), wrapper::constructor, instance));
      }
      instances.put(implementation, instance);
    }
    return instance;
  }

  /** The class that is listed under a name. It implements the type, or the bridge adapts it. */
  public Class<?> classOf(String setting, String name) {
    return classOf(entry(setting, name));
  }

  private Class<?> classOf(SpiEntry entry) {
    Class<?> loaded;
    try {
      loaded = Class.forName(entry.className(), false, classLoader);
    } catch (ClassNotFoundException | LinkageError e) {
      boolean needsDubbo = String.valueOf(e.getMessage()).contains("/dubbo/");
      throw entry.failure(
          type,
          e
              + (needsDubbo
                  ? "; change its imports to io.covey, or use io.covey:compat-dubbo if it has that type"
                  : ""),
          e);
    }
    if (!type.isAssignableFrom(loaded) && !bridge.adapts(type, loaded)) {
      throw entry.failure(type, "it does not implement " + type.getName(), null);
    }
    return loaded;
  }

  private SpiEntry entry(String setting, String name) {
    SpiEntry entry = entries.get(name);
    if (entry == null) {
      throw ConfigurationException.badValue(
          setting,
          name,
          entries.isEmpty()
              ? "a name listed in META-INF/covey/" + type.getName() + ", but there is none"
              : "one of " + String.join(", ", names()));
    }
    return entry;
  }

  private interface ConstructorLookup {
    Constructor<?> find() throws NoSuchMethodException;
  }

  /** One of Dubbo's extensions may take its application in its constructor. */
  private Object createForeign(SpiEntry entry, Class<?> implementation) {
    Constructor<?>[] constructors;
    try {
      constructors = implementation.getConstructors();
    } catch (LinkageError e) {
      throw entry.failure(type, e.toString(), e);
    }
    for (Constructor<?> constructor : constructors) {
      Class<?>[] taken = constructor.getParameterTypes();
      Object argument =
          taken.length == 1 && taken[0].getName().startsWith("org.apache.dubbo.")
              ? beans.ofType(taken[0])
              : null;
      if (argument != null) {
        return create(entry, () -> constructor, argument);
      }
    }
    return create(entry, implementation::getDeclaredConstructor);
  }

  private Object create(SpiEntry entry, ConstructorLookup lookup, Object... arguments) {
    try {
      Constructor<?> constructor = lookup.find();
      // Built-ins are package-private, and users' extensions may be too.
      constructor.trySetAccessible();
      Object instance = constructor.newInstance(arguments);
      inject(instance);
      return instance;
    } catch (NoSuchMethodException e) {
      throw entry.failure(type, "it has no constructor without parameters", e);
    } catch (ReflectiveOperationException | LinkageError e) {
      Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
      throw entry.failure(type, cause.toString(), cause);
    }
  }

  /** Calls each public setter of an object type for which the application has a bean. */
  private void inject(Object instance) throws ReflectiveOperationException {
    for (Method setter : instance.getClass().getMethods()) {
      String name = setter.getName();
      if (!name.matches("set[A-Z].*") || setter.getParameterCount() != 1) {
        continue;
      }
      Class<?> wanted = setter.getParameterTypes()[0];
      if (wanted.isPrimitive() || wanted.getName().startsWith("java.lang.")) {
        continue;
      }
      Object bean = beans.named(Character.toLowerCase(name.charAt(3)) + name.substring(4));
      if (!wanted.isInstance(bean)) {
        bean = beans.ofType(wanted);
      }
      if (bean != null && setter.trySetAccessible()) {
        setter.invoke(instance, bean);
      }
    }
  }
}
