package io.covey.netty.internal.hessian;

import io.covey.internal.call.MethodDescriptor;
import io.covey.internal.text.Text;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Says once for each class why a caller got a {@link StandIn}. The stand-in says so too, but only
 * in its stack trace, and the {@code catch} that missed it prints none. Thread-safe.
 */
final class StandInHints {
  private static final Logger log = LoggerFactory.getLogger(StandInHints.class);

  /** A peer chooses the class names. */
  private static final int MAX_HINTS = 20;

  private final Set<String> given = ConcurrentHashMap.newKeySet();

  void noteIfStandIn(MethodDescriptor method, Throwable exception) {
    if (exception.getClass() != RuntimeException.class) {
      return;
    }
    for (Throwable suppressed : exception.getSuppressed()) {
      if (suppressed instanceof CodecException why && given.size() < MAX_HINTS) {
        String reason = Text.printable(why.getMessage());
        if (given.add(reason)) {
          log.warn(
              "An exception of the method {} arrives as a plain RuntimeException: {}",
              method.name(),
              reason);
        }
      }
    }
  }
}
