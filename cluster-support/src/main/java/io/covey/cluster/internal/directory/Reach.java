package io.covey.cluster.internal.directory;

/** How well a directory can serve one call, from worst to best. */
public enum Reach {
  /** Routing leaves no provider. */
  NONE,
  /** Routing leaves providers, but none is connected, or none has the call's tag. */
  PARTIAL,
  FULL;

  public boolean isAtLeast(Reach other) {
    return compareTo(other) >= 0;
  }
}
