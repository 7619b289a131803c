package io.covey.bootstrap.internal.observe;

import io.covey.internal.call.MethodDescriptor;
import io.covey.internal.call.ServiceDescriptor;
import io.covey.rpc.Invocation;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;

/** Keeps the names of methods few, although a generic caller can make them up. Thread-safe. */
final class MethodLabels {
  private static final String OTHER = "(other)";
  private static final int MAX_GENERIC = 100;
  private static final Pattern PLAUSIBLE = Pattern.compile("[\\p{L}\\p{N}_$]{1,100}");

  private final Set<String> known = ConcurrentHashMap.newKeySet();
  private final int limit;

  MethodLabels(ServiceDescriptor<?> service) {
    if (!service.isGeneric()) {
      known.addAll(service.methodNames());
    }
    limit = service.isGeneric() ? MAX_GENERIC : 0;
  }

  String of(Invocation invocation) {
    String name = invocation.getMethodName();
    boolean labelled =
        known.contains(name)
            || invocation.method() == MethodDescriptor.ECHO
            || (known.size() < limit && admit(name));
    return labelled ? name : OTHER;
  }

  private synchronized boolean admit(String name) {
    if (known.size() < limit && PLAUSIBLE.matcher(name).matches()) {
      known.add(name);
    }
    return known.contains(name);
  }
}
