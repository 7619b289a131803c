package io.covey.internal.extension;

import io.covey.rpc.ConfigurationException;
import java.lang.reflect.Constructor;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * The named implementations of one interface, each made once when first asked for. A line that
 * cannot be loaded harms only those who need it. Thread-safe.
 *
 * @param <T> the extension interface
 */
public final class ExtensionLoader<T> {
  private final Class<T> type;
  private final ClassLoader classLoader;
  private final Map<String, SpiEntry> entries;
  private final Map<Class<?>, T> instances = new HashMap<>();

  ExtensionLoader(Class<T> type, ClassLoader classLoader) {
    this.type = type;
    this.classLoader = classLoader;
    this.entries = SpiFiles.read(type, classLoader);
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
      instance = create(entry(setting, name), implementation);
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

  private T create(SpiEntry entry, Class<? extends T> implementation) {
    try {
      Constructor<? extends T> constructor = implementation.getDeclaredConstructor();
      // Built-ins are package-private, and users' extensions may be too.
      constructor.trySetAccessible();
      return constructor.newInstance();
    } catch (NoSuchMethodException e) {
      throw entry.failure(type, "it has no constructor without parameters", e);
    } catch (ReflectiveOperationException | LinkageError e) {
      Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
      throw entry.failure(type, cause.toString(), cause);
    }
  }
}
