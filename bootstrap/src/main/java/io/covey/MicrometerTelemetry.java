package io.covey;

import static java.util.Objects.requireNonNull;

import io.covey.bootstrap.internal.observe.Metrics;
import io.covey.bootstrap.internal.observe.Tracing;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.observation.ObservationRegistry;

/** Metrics and tracing. This is the only public class that needs Micrometer, 1.15 or later. */
public final class MicrometerTelemetry {
  private MicrometerTelemetry() {}

  /** Meters named {@code covey.*}. Closing the {@link Covey} removes all but its timers. */
  public static Telemetry metrics(MeterRegistry registry) {
    requireNonNull(registry, "registry");
    return new Telemetry(application -> new Metrics(registry, application));
  }

  /**
   * An observation for each call, each attempt and each request served. The registry's handlers
   * make the spans, and choose the headers that travel as attachments.
   */
  public static Telemetry tracing(ObservationRegistry registry) {
    requireNonNull(registry, "registry");
    return new Telemetry(application -> new Tracing(registry, application));
  }
}
