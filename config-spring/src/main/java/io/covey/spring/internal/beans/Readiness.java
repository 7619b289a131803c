package io.covey.spring.internal.beans;

import static java.util.Objects.requireNonNull;

import io.covey.internal.setting.Setting;
import io.covey.spring.ReadinessGate;
import java.lang.reflect.Method;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.ApplicationEvent;
import org.springframework.context.ApplicationListener;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.event.ContextRefreshedEvent;
import org.springframework.core.Ordered;
import org.springframework.util.ReflectionUtils;

/** Knows when a context is ready for calls: it has fully started, and its gates are open. */
final class Readiness implements ApplicationListener<ApplicationEvent>, Ordered {
  private static final Logger log = LoggerFactory.getLogger(Readiness.class);
  private static final Setting<Boolean> AFTER_RUNNERS =
      Setting.flag("covey.register-after-runners", true);

  // By name, since Spring Boot is optional.
  private static final String BOOT_BEAN = "springApplicationArguments";
  private static final String BOOT_READY =
      "org.springframework.boot.context.event.ApplicationReadyEvent";

  private final ConfigurableApplicationContext context;
  private final boolean afterRunners;
  private final AtomicReference<@Nullable Runnable> waiting = new AtomicReference<>();
  private volatile boolean started;

  private Readiness(ConfigurableApplicationContext context, boolean afterRunners) {
    this.context = context;
    this.afterRunners = afterRunners;
  }

  /**
   * Call this as the context starts. The listener is then added last, and so runs even after
   * listeners that have no order.
   */
  static Readiness of(ConfigurableApplicationContext context, boolean hasServices) {
    String name = AFTER_RUNNERS.name();
    boolean afterRunners =
        hasServices
            && context.containsLocalBean(BOOT_BEAN)
            && AFTER_RUNNERS.parse(name, context.getEnvironment().getProperty(name, "true"));
    if (afterRunners) {
      log.info(
          "Services will be registered once the runners have returned; if one never does, set {}=false",
          name);
    }
    var readiness = new Readiness(context, afterRunners);
    context.addApplicationListener(readiness);
    return readiness;
  }

  /**
   * Runs the task once the context is ready. Unless a {@link ReadinessGate} delays it, the task
   * runs on the starting thread, and its failure fails the start.
   */
  void then(Runnable task) {
    if (started) {
      runWhenGatesOpen(task);
    } else {
      waiting.set(task);
    }
  }

  @Override
  public void onApplicationEvent(ApplicationEvent event) {
    if (!started && endsStartUp(event)) {
      started = true;
      Runnable task = waiting.getAndSet(null);
      if (task != null) {
        runWhenGatesOpen(task);
      }
    }
  }

  /** A context hears its children's events too. */
  private boolean endsStartUp(ApplicationEvent event) {
    if (!afterRunners) {
      return event instanceof ContextRefreshedEvent refreshed
          && refreshed.getApplicationContext().equals(context);
    } else if (!event.getClass().getName().equals(BOOT_READY)) {
      return false;
    }
    Method source =
        requireNonNull(ReflectionUtils.findMethod(event.getClass(), "getApplicationContext"));
    return context.equals(ReflectionUtils.invokeMethod(source, event));
  }

  private void runWhenGatesOpen(Runnable task) {
    Map<String, ReadinessGate> gates = context.getBeansOfType(ReadinessGate.class);
    var open =
        CompletableFuture.allOf(
            gates.values().stream()
                .map(gate -> gate.ready().toCompletableFuture())
                .toArray(CompletableFuture<?>[]::new));
    if (open.isDone() && !open.isCompletedExceptionally()) {
      task.run();
      return;
    }
    log.info("Services will be registered once these are ready: {}", gates.keySet());
    // Registering blocks, and the thread that opens a gate may be one that must not block.
    open.thenRunAsync(task, work -> new Thread(work, "covey-ready").start())
        .exceptionally(
            failure -> {
              log.error("Could not finish the start that waited for {}", gates.keySet(), failure);
              return null;
            });
  }

  @Override
  public boolean supportsAsyncExecution() {
    return false;
  }

  @Override
  public int getOrder() {
    return LOWEST_PRECEDENCE;
  }
}
