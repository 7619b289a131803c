package io.covey.bootstrap.internal.providing;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the JVM running while any service is on a port. All working threads are daemons, so that a
 * consumer never holds up the JVM's exit. Thread-safe.
 */
final class KeepAlive {
  @GuardedBy("this")
  private final Set<ServiceExport> serving = new HashSet<>();

  @GuardedBy("this")
  private CompletableFuture<@Nullable Void> stopped = new CompletableFuture<>();

  synchronized void add(ServiceExport export) {
    if (serving.add(export) && serving.size() == 1) {
      var signal = new CompletableFuture<@Nullable Void>();
      stopped = signal;
      var thread = new Thread(signal::join, "covey-serving");
      thread.setDaemon(false);
      thread.setContextClassLoader(null); // It may outlive the context that exported first.
      thread.start();
    }
  }

  synchronized void remove(ServiceExport export) {
    if (serving.remove(export) && serving.isEmpty()) {
      stopped.complete(null);
    }
  }
}
