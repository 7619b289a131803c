package io.covey.netty.internal.hessian;

import io.covey.internal.text.Text;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A plain {@link RuntimeException} that replaces an exception whose class cannot be sent or read.
 * Its message has the original's class name and message.
 */
final class StandIn {
  static final String MESSAGE = "detailMessage";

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

  /** Stands in for an exception of which only the fields could be read. */
  static Throwable ofRefused(
      String className, Map<String, @Nullable Object> fields, CodecException why) {
    Throwable standIn =
        of(
            Text.printable(className),
            fields.get(MESSAGE) instanceof String message ? message : null,
            fields.get("cause") instanceof Throwable cause ? cause : null,
            fields.get("stackTrace") instanceof StackTraceElement[] trace
                ? trace
                : new StackTraceElement[0]);
    if (fields.get("suppressedExceptions") instanceof List<?> suppressed) {
      for (Object each : suppressed) {
        if (each instanceof Throwable throwable) {
          standIn.addSuppressed(throwable);
        }
      }
    }
    standIn.addSuppressed(why);
    return standIn;
  }

  private static Throwable of(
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
