package io.covey.spring.internal.beans;

import static java.util.Objects.requireNonNull;
import static org.springframework.context.support.AbstractApplicationContext.APPLICATION_EVENT_MULTICASTER_BEAN_NAME;
import static org.springframework.context.support.AbstractApplicationContext.LIFECYCLE_PROCESSOR_BEAN_NAME;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.covey.Covey;
import io.covey.ExportedService;
import io.covey.rpc.ConfigurationException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationContextAware;
import org.springframework.context.ApplicationContextException;
import org.springframework.context.ApplicationListener;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.LifecycleProcessor;
import org.springframework.context.SmartLifecycle;
import org.springframework.context.event.ApplicationContextEvent;
import org.springframework.context.event.ContextClosedEvent;
import org.springframework.context.event.ContextRefreshedEvent;
import org.springframework.core.Ordered;

/**
 * Serves a context's services after all else has started, registers them once the application is
 * ready, and withdraws them before all else stops.
 */
final class ServiceLifecycle
    implements SmartLifecycle,
        ApplicationListener<ApplicationContextEvent>,
        ApplicationContextAware,
        DisposableBean,
        Ordered {

  private final Covey covey;
  private final boolean ownsCovey;
  private final List<ServiceBean> services;
  private final Supplier<List<ReferenceFactoryBean<?>>> references;

  @GuardedBy("this")
  private final List<ExportedService> exported = new ArrayList<>();

  private @Nullable ConfigurableApplicationContext context;

  @GuardedBy("this")
  private @Nullable Readiness readiness;

  private volatile boolean running;

  /** Why the first start failed, until it has been thrown. */
  private volatile @Nullable ConfigurationException failure;

  private volatile boolean refreshed;

  ServiceLifecycle(
      Covey covey,
      boolean ownsCovey,
      List<ServiceBean> services,
      Supplier<List<ReferenceFactoryBean<?>>> references) {
    this.covey = covey;
    this.ownsCovey = ownsCovey;
    this.services = services;
    this.references = references;
  }

  /**
   * Spring would report a failure here as "Failed to start bean", with this class's name. So a
   * mistake in the configuration is kept for a moment, and fails the refresh in its own words.
   */
  @Override
  public synchronized void start() {
    try {
      serve();
    } catch (ConfigurationException e) {
      // A multicaster of the application's own may swallow what a listener throws.
      if (refreshed
          || requireNonNull(context)
              .containsBeanDefinition(APPLICATION_EVENT_MULTICASTER_BEAN_NAME)) {
        throw e;
      }
      failure = e;
    }
  }

  @GuardedBy("this")
  private void serve() {
    // Checks the services and connects the references before anything is exported, so that
    // consumers never see an application that cannot start.
    var exports = services.stream().map(service -> service.prepareExport(covey)).toList();
    references.get().stream()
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
      references.get().forEach(ReferenceFactoryBean::connectIfEager);
      if (ownsCovey) {
        covey.application().startState().started();
      }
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

  @Override
  public void onApplicationEvent(ApplicationContextEvent event) {
    if (!event.getApplicationContext().equals(context)) {
      return;
    }
    if (event instanceof ContextClosedEvent) {
      // Spring's executors refuse work after this early event, and running calls may still need
      // them.
      stop();
    } else if (event instanceof ContextRefreshedEvent) {
      refreshed = true;
      throwIfFailed(event.getApplicationContext());
    }
  }

  private void throwIfFailed(ApplicationContext starting) {
    ConfigurationException mistake = failure;
    if (mistake != null) {
      // Spring stops the beans that have started only if one of them throws.
      starting.getBean(LIFECYCLE_PROCESSOR_BEAN_NAME, LifecycleProcessor.class).onClose();
      throw new ApplicationContextException(String.valueOf(mistake.getMessage()), mistake);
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
