package io.covey.bench.node;

import java.util.Locale;

/** A way of calling whose speed is measured. */
public enum Workload {
  ECHO("128-byte echo, 32 callers", 32),
  LATENCY("128-byte echo, 32 callers at a fixed rate", 32),
  ORDER("Order with ten lines, 32 callers", 32),
  PAGE("Page of 100 objects, 32 callers", 32),
  SINGLE("128-byte echo, 1 caller", 1),
  ASYNC("128-byte echo, async, 256 in flight", 256),
  LARGE("1 MB echo, 4 callers", 4),
  FILTER("128-byte echo through a filter on each side, 32 callers", 32);

  private final String title;
  private final int inFlight;

  Workload(String title, int inFlight) {
    this.title = title;
    this.inFlight = inFlight;
  }

  /** Its name in a table. */
  public String title() {
    return title;
  }

  /** Its name on the command line. */
  public String id() {
    return name().toLowerCase(Locale.ROOT);
  }

  int inFlight() {
    return inFlight;
  }
}
