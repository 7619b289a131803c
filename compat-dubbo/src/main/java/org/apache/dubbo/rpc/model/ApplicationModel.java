package org.apache.dubbo.rpc.model;

import io.covey.compat.internal.call.ApplicationNames;
import org.jspecify.annotations.Nullable;

/** An application. An extension gets its own by taking one in its constructor or in a setter. */
public class ApplicationModel {
  private final @Nullable String name;

  private ApplicationModel(@Nullable String name) {
    this.name = name;
  }

  /** The application that was started last. */
  public static ApplicationModel defaultModel() {
    return new ApplicationModel(ApplicationNames.current());
  }

  /** The name of the {@link #defaultModel}. */
  public static String getName() {
    return defaultModel().getApplicationName();
  }

  /** Throws {@link IllegalStateException} if no application has been started. */
  public String getApplicationName() {
    if (name == null) {
      throw new IllegalStateException("No application has been started");
    }
    return name;
  }

  public @Nullable String tryGetApplicationName() {
    return name;
  }
}
