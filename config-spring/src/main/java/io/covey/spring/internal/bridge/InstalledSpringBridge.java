package io.covey.spring.internal.bridge;

import java.util.ServiceLoader;

/** Finds the {@link SpringBridge} on first use. */
final class InstalledSpringBridge {
  static final SpringBridge INSTANCE =
      ServiceLoader.load(SpringBridge.class, SpringBridge.class.getClassLoader())
          .findFirst()
          .orElseGet(() -> new SpringBridge() {});

  private InstalledSpringBridge() {}
}
