package io.covey.spring;

import java.util.concurrent.CompletionStage;

/**
 * A bean that keeps its context's services out of the registries until it is ready. Start-up goes
 * on meanwhile.
 */
@FunctionalInterface
public interface ReadinessGate {
  /**
   * Completes, on any thread, when calls may come. If it fails, the services stay unregistered.
   * Called each time the context has started; must not block.
   */
  CompletionStage<?> ready();
}
