package io.covey.spring.internal.beans;

import io.covey.Covey;
import io.covey.ExportedService;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationContextAware;
import org.springframework.context.ApplicationListener;
import org.springframework.context.SmartLifecycle;
import org.springframework.context.event.ContextClosedEvent;
import org.springframework.core.Ordered;

/** Exports a context's services after all else has started, and withdraws them before all else. */
final class Serving
    implements SmartLifecycle,
        ApplicationListener<ContextClosedEvent>,
        ApplicationContextAware,
        Ordered {
  private static final Logger log = LoggerFactory.getLogger(Serving.class);

  private final Covey covey;
  private final boolean ownsCovey;
  private final List<Service> services;
  private final List<Reference<?>> references;
  private final List<ExportedService> exported = new ArrayList<>();
  private @Nullable ScheduledExecutorService delays;
  private @Nullable ApplicationContext context;
  private volatile boolean running;

  Serving(Covey covey, boolean ownsCovey, List<Service> services, List<Reference<?>> references) {
    this.covey = covey;
    this.ownsCovey = ownsCovey;
    this.services = services;
    this.references = references;
  }

  @Override
  public synchronized void start() {
    // What can fail without a service is tried first, so that a broken application stays unseen.
    var exports = services.stream().map(service -> service.prepareExport(covey)).toList();
    references.stream().filter(r -> !r.isServedHere()).forEach(Reference::connectIfEager);
    running = true;
    try {
      for (int i = 0; i < services.size(); i++) {
        export(exports.get(i), services.get(i).endpoint().delay());
      }
      references.forEach(Reference::connectIfEager);
    } catch (RuntimeException e) {
      stop();
      throw e;
    }
  }

  private void export(Supplier<ExportedService> export, Duration delay) {
    if (delay.isZero()) {
      exported.add(export.get());
      return;
    }
    if (delays == null) {
      delays = Executors.newSingleThreadScheduledExecutor(task -> new Thread(task, "covey-delay"));
    }
    delays.schedule(() -> exportLate(export), delay.toMillis(), TimeUnit.MILLISECONDS);
  }

  private synchronized void exportLate(Supplier<ExportedService> export) {
    try {
      // Stopping interrupts a task that was waiting for the lock.
      if (!Thread.currentThread().isInterrupted()) {
        exported.add(export.get());
      }
    } catch (RuntimeException e) {
      log.error("A delayed service is not being served", e);
    }
  }

  @Override
  public synchronized void stop() {
    if (delays != null) {
      delays.shutdownNow();
      delays = null;
    }
    if (ownsCovey) {
      covey.stopServing();
    } else {
      exported.forEach(ExportedService::close);
    }
    exported.clear();
    running = false;
  }

  @Override
  public boolean isRunning() {
    return running;
  }

  /** Spring's executors refuse work from this event on, and running calls may still need them. */
  @Override
  public void onApplicationEvent(ContextClosedEvent event) {
    if (event.getApplicationContext().equals(context)) {
      stop();
    }
  }

  @Override
  public boolean supportsAsyncExecution() {
    return false;
  }

  @Override
  public int getOrder() {
    return HIGHEST_PRECEDENCE;
  }

  @Override
  public void setApplicationContext(ApplicationContext context) {
    this.context = context;
  }
}
