package org.apache.dubbo.common.utils;

import io.covey.internal.text.Text;
import org.jspecify.annotations.Nullable;

/** Reads the value of a setting. */
public class ConfigUtils {
  private ConfigUtils() {}

  /**
   * Whether it is empty or says "off", as {@code false}, {@code 0}, {@code null} and {@code N/A}
   * do.
   */
  public static boolean isEmpty(@Nullable String value) {
    return StringUtils.isEmpty(value) || (!StringUtils.isBlank(value) && Text.isOff(value));
  }

  public static boolean isNotEmpty(@Nullable String value) {
    return !isEmpty(value);
  }

  public static boolean isDefault(@Nullable String value) {
    return "true".equalsIgnoreCase(value) || "default".equalsIgnoreCase(value);
  }

  public static int getPid() {
    return (int) ProcessHandle.current().pid();
  }
}
