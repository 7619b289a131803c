package io.covey.spring.internal.beans;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.covey.Covey;
import io.covey.ExportedService;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationContextAware;
import org.springframework.context.ApplicationListener;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.SmartLifecycle;
import org.springframework.context.event.ContextClosedEvent;
import org.springframework.core.Ordered;

/**
 * Serves a context's services after all else has started, registers them once the application is
 * ready, and withdraws them before all else stops.
 */
final class ServiceLifecycle
    implements SmartLifecycle,
        ApplicationListener<ContextClosedEvent>,
        ApplicationContextAware,
        DisposableBean,
        Ordered {

  private final Covey covey;
  private final boolean ownsCovey;
  private final List<ServiceBean> services;
  private final List<ReferenceFactoryBean<?>> references;

  @GuardedBy("this")
  private final List<ExportedService> exported = new ArrayList<>();

  private @Nullable ConfigurableApplicationContext context;

  @GuardedBy("this")
  private @Nullable Readiness readiness;

  private volatile boolean running;

  ServiceLifecycle(
      Covey covey,
      boolean ownsCovey,
      List<ServiceBean> services,
      List<ReferenceFactoryBean<?>> references) {
    this.covey = covey;
    this.ownsCovey = ownsCovey;
    this.services = services;
    this.references = references;
  }

  @Override
  public synchronized void start() {
    // Checks the services and connects the references before anything is exported, so that
    // consumers never see an application that cannot start.
    var exports = services.stream().map(service -> service.prepareExport(covey)).toList();
    references.stream()
        .filter(r -> !r.isServedHere())
        .forEach(ReferenceFactoryBean::connectIfEager);
    running = true;
    try {
      int stopped = exported.size();
      exports.forEach(export -> exported.add(export.get()));
      var fresh = List.copyOf(exported.subList(stopped, exported.size()));
      if (readiness == null) {
        readiness = Readiness.of(requireNonNull(context), !services.isEmpty());
      }
      readiness.then(() -> register(fresh));
    } catch (RuntimeException e) {
      stop();
      throw e;
    }
  }

  private void register(List<ExportedService> ready) {
    ready.forEach(ExportedService::register);
    if (running) {
      references.forEach(ReferenceFactoryBean::connectIfEager);
    }
  }

  /** Beans that stop later can still call these services in process. */
  @Override
  public synchronized void stop() {
    running = false;
    if (ownsCovey) {
      covey.stopServing();
    } else {
      covey.stopServing(exported);
    }
  }

  /** A second refresh destroys the beans without stopping them first. */
  @Override
  public synchronized void destroy() {
    stop();
    // A parent's Covey lives on, and must not call this context's beans any more.
    if (!ownsCovey) {
      exported.forEach(ExportedService::close);
    }
  }

  @Override
  public boolean isRunning() {
    return running;
  }

  /**
   * Stops serving at this early event, because Spring's executors refuse work from then on, and
   * running calls may still need them.
   */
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
    this.context = (ConfigurableApplicationContext) context;
  }
}
