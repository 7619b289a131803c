package io.covey.internal.extension;

import io.covey.extension.BeanLookup;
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
    try {
      // Built-ins are never wrappers, and loading them all would slow start-up.
      if (!entry.className().matches("io\\.covey\\.cluster\\.internal\\.[^$]*")) {
        wrappers.add(new Wrapper(entry, classOf(entry.name(), entry.name()).getConstructor(type)));
      }
    } catch (NoSuchMethodException | ConfigurationException | LinkageError ordinaryOrBroken) {
      // A broken line is reported to whoever asks for it.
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
    Class<? extends T> implementation = classOf(setting, name);
    T instance = instances.get(implementation);
    if (instance == null) {
      instance = create(entry(setting, name), implementation::getDeclaredConstructor);
      for (Wrapper wrapper : wrappers) {
        instance = create(wrapper.entry(), wrapper::constructor, instance);
      }
      instances.put(implementation, instance);
    }
    return instance;
  }

  /** Like {@link #get}, but does not make an instance. */
  public Class<? extends T> classOf(String setting, String name) {
    SpiEntry entry = entry(setting, name);
    Class<?> loaded;
    try {
      loaded = Class.forName(entry.className(), false, classLoader);
    } catch (ClassNotFoundException | LinkageError e) {
      boolean needsDubbo = String.valueOf(e.getMessage()).contains("/dubbo/");
      throw entry.failure(type, e + (needsDubbo ? "; change its imports to io.covey" : ""), e);
    }
    if (!type.isAssignableFrom(loaded)) {
      throw entry.failure(type, "it does not implement " + type.getName(), null);
    }
    return loaded.asSubclass(type);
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

  private T create(SpiEntry entry, ConstructorLookup lookup, Object... arguments) {
    try {
      Constructor<?> constructor = lookup.find();
      // Built-ins are package-private, and users' extensions may be too.
      constructor.trySetAccessible();
      T instance = type.cast(constructor.newInstance(arguments));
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
  private void inject(T instance) throws ReflectiveOperationException {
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
