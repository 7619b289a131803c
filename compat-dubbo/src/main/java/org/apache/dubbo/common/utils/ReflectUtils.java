package org.apache.dubbo.common.utils;

import java.security.CodeSource;
import org.jspecify.annotations.Nullable;

/** Small tools for classes. */
public final class ReflectUtils {
  private ReflectUtils() {}

  /** The jar or folder that it was loaded from, if that is known. */
  public static @Nullable String getCodeBase(@Nullable Class<?> type) {
    CodeSource source = type == null ? null : type.getProtectionDomain().getCodeSource();
    return source == null || source.getLocation() == null ? null : source.getLocation().getFile();
  }

  /** Such as {@code int[]} or {@code java.lang.String}. */
  public static String getName(Class<?> type) {
    return type.getTypeName();
  }

  /** The class with a name that {@link #getName} gives. */
  public static Class<?> forName(String name) {
    try {
      return org.springframework.util.ClassUtils.forName(name, null);
    } catch (ClassNotFoundException e) {
      throw new IllegalStateException("There is no class " + name, e);
    }
  }
}
