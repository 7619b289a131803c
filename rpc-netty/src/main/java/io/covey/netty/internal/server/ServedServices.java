package io.covey.netty.internal.server;

import io.covey.netty.internal.transport.ServiceKey;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/** The services of one port. Requests read it without locking. */
final class ServedServices {
  private final Map<ServiceKey, ServedService> byKey = new ConcurrentHashMap<>();

  /** By path and by interface name, either of which may open a request. */
  private final Map<String, List<ServedService>> byName = new ConcurrentHashMap<>();

  /** Returns false if its key is taken. */
  synchronized boolean add(ServedService export) {
    if (byKey.putIfAbsent(export.key(), export) != null) {
      return false;
    }
    for (String name : names(export)) {
      byName.computeIfAbsent(name, unused -> new CopyOnWriteArrayList<>()).add(export);
    }
    return true;
  }

  synchronized void remove(ServedService export) {
    if (byKey.remove(export.key(), export)) {
      for (String name : names(export)) {
        byName.computeIfPresent(
            name, (unused, named) -> named.remove(export) && named.isEmpty() ? null : named);
      }
    }
  }

  private static Set<String> names(ServedService export) {
    return Set.copyOf(List.of(export.key().path(), export.service().name()));
  }

  @Nullable ServedService get(ServiceKey key) {
    return byKey.get(key);
  }

  List<ServedService> named(String name) {
    return byName.getOrDefault(name, List.of());
  }
}
