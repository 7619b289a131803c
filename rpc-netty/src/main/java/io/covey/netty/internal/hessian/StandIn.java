package io.covey.netty.internal.hessian;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A plain {@link RuntimeException} that tells of one whose class cannot make the journey. */
final class StandIn {
  private StandIn() {}

  static Throwable of(Throwable original) {
    Throwable standIn =
        of(
            original.getClass().getName(),
            original.getMessage(),
            original.getCause(),
            original.getStackTrace());
    Arrays.stream(original.getSuppressed()).forEach(standIn::addSuppressed);
    return standIn;
  }

  static Throwable of(
      String className,
      @Nullable String message,
      @Nullable Throwable cause,
      StackTraceElement[] trace) {
    var standIn =
        new RuntimeException(message == null ? className : className + ": " + message, cause);
    standIn.setStackTrace(trace);
    return standIn;
  }
}
