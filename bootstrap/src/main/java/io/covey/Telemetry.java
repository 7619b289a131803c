package io.covey;

import io.covey.bootstrap.internal.observe.Observer;
import java.util.function.Function;

/**
 * Somewhere to report calls to, for {@link Covey.Builder#telemetry}. {@link MicrometerTelemetry}
 * makes them. Immutable; several instances of Covey may share one.
 */
public final class Telemetry {
  /** Takes the application's name. */
  final Function<String, Observer> observer;

  Telemetry(Function<String, Observer> observer) {
    this.observer = observer;
  }
}
