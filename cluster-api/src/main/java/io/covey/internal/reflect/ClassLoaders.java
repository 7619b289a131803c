package io.covey.internal.reflect;

import org.jspecify.annotations.Nullable;

/** Chooses class loaders for an application whose classes come from several. */
public final class ClassLoaders {
  private ClassLoaders() {}

  /** Whether the loader finds this very class by its name. Null is the bootstrap loader. */
  public static boolean sees(@Nullable ClassLoader loader, Class<?> type) {
    try {
      return Class.forName(type.getName(), false, loader) == type;
    } catch (ClassNotFoundException | LinkageError absent) {
      return false;
    }
  }

  /**
   * The loader for what belongs with this class: the application's, unless the class comes from one
   * that the application does not delegate to, such as a child context's.
   */
  public static ClassLoader around(Class<?> type, ClassLoader application) {
    ClassLoader own = type.getClassLoader();
    for (ClassLoader each = application; each != null; each = each.getParent()) {
      if (each.equals(own)) {
        return application;
      }
    }
    return own == null || sees(application, type) ? application : own;
  }
}
