package io.covey.internal.extension;

import io.covey.extension.BeanLookup;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The extensions of one Covey instance. Thread-safe; meant for start-up, not for calls. */
public final class Extensions {
  private final ClassLoader classLoader;
  private final BeanLookup beans;
  private final Map<Class<?>, ExtensionLoader<?>> loaders = new ConcurrentHashMap<>();

  public Extensions(ClassLoader classLoader) {
    this(classLoader, name -> null);
  }

  public Extensions(ClassLoader classLoader, BeanLookup beans) {
    this.classLoader = classLoader;
    this.beans = beans;
  }

  public BeanLookup beans() {
    return beans;
  }

  /** The application's class loader. */
  public ClassLoader classLoader() {
    return classLoader;
  }

  @SuppressWarnings("unchecked") // Each loader is stored under its own type.
  public <T> ExtensionLoader<T> of(Class<T> type) {
    return (ExtensionLoader<T>)
        loaders.computeIfAbsent(type, unused -> new ExtensionLoader<>(type, classLoader, beans));
  }
}
