package io.covey.internal.bridge;

import java.util.ServiceLoader;

/** Finds the {@link Bridge} on first use. */
final class InstalledBridge {
  static final Bridge INSTANCE =
      ServiceLoader.load(Bridge.class, Bridge.class.getClassLoader())
          .findFirst()
          .orElseGet(() -> new Bridge() {});

  private InstalledBridge() {}
}
