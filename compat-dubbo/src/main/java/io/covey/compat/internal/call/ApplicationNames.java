package io.covey.compat.internal.call;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Which application Dubbo's static methods mean. */
public final class ApplicationNames {
  private static final ThreadLocal<String> ASKING = new ThreadLocal<>();
  private static volatile @Nullable String latest;

  private ApplicationNames() {}

  public static void started(String name) {
    latest = name;
  }

  /** Runs the code with this application as the default one. */
  public static <V> V as(String name, Supplier<V> code) {
    ASKING.set(name);
    try {
      return code.get();
    } finally {
      ASKING.remove();
    }
  }

  public static @Nullable String current() {
    return ASKING.get() == null ? latest : ASKING.get();
  }
}
