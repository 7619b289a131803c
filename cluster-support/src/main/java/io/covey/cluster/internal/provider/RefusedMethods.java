package io.covey.cluster.internal.provider;

import io.covey.internal.call.GenericCall;
import io.covey.internal.call.MethodDescriptor;
import io.covey.internal.concurrent.Clock;
import io.covey.rpc.Invocation;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The methods that one provider has lately refused outright, as one does that lacks a new method.
 * Calls avoid it for those, so they need not find that out again each time. Thread-safe.
 */
final class RefusedMethods {
  /** A provider can gain a service without a change in the registry, so it is asked again. */
  private static final long MEMORY_NANOS = Duration.ofSeconds(10).toNanos();

  /** A generic caller can make up names without end. */
  private static final int MAX_METHODS = 1024;

  private final Map<String, Long> refusedAtNanos = new ConcurrentHashMap<>();

  void add(Invocation invocation, long nowNanos) {
    if (refusedAtNanos.size() >= MAX_METHODS) {
      refusedAtNanos.clear();
    }
    refusedAtNanos.put(signature(invocation), nowNanos);
  }

  void remove(Invocation invocation) {
    if (!refusedAtNanos.isEmpty()) {
      refusedAtNanos.remove(signature(invocation));
    }
  }

  boolean contains(Invocation invocation, Clock clock) {
    Long refusedAt = refusedAtNanos.isEmpty() ? null : refusedAtNanos.get(signature(invocation));
    return refusedAt != null && clock.nanoTime() - refusedAt < MEMORY_NANOS;
  }

  /** An upgrade may add an overload, so the name alone is not enough. */
  private static String signature(Invocation invocation) {
    MethodDescriptor method = invocation.method();
    String parameters =
        method.isGeneric()
            ? Arrays.toString(GenericCall.of(invocation.arguments().values()).typeNames())
            : method.parameterDescriptor();
    return invocation.getMethodName() + ' ' + parameters;
  }
}
