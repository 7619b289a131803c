package io.covey.registry;

import io.covey.rpc.URL;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A connection to a registry. Thread-safe.
 *
 * <p>The registry restores registrations and watches after a disconnect, until their handle is
 * cancelled. No method waits for the network. Listeners get the whole current state each time, in
 * order, on {@link RegistryFactory.Context#notifications}.
 */
public interface Registry extends AutoCloseable {
  /** The registry's address and settings. */
  URL getUrl();

  /** Whether it is connected now. */
  boolean isAvailable();

  /**
   * Announces a provider, at the levels that {@code register.mode} names, or a consumer if the
   * URL's protocol is {@code consumer}.
   */
  Handle register(URL url);

  /**
   * Watches the entries of one category that match the consumer's interface, group and version.
   * Entries of any protocol are included; one that does not parse is skipped with a warning. An
   * entry that has not changed is the same object as before. {@code service.discovery.migration}
   * says whether providers are looked up at the interface level, the application level or both. A
   * provider that is registered at both is listed once.
   */
  Handle watch(URL consumer, Category category, Consumer<List<URL>> listener);

  /**
   * Watches one governance rule, such as {@code com.example.Orders::.condition-router}. The
   * listener gets the current rule first, and then each change.
   */
  Handle watchRule(String key, Consumer<Rule> listener);

  /**
   * Withdraws all registrations but those with {@code dynamic=false}, and disconnects. May block
   * briefly.
   */
  @Override
  void close();

  /** The kinds of entry that a registry lists for a service. Later releases may add kinds. */
  enum Category {
    /** Where the service can be called. */
    PROVIDERS,
    /** Routing rules in the form of URLs. */
    ROUTERS,
    /** Overrides in the form of URLs. */
    CONFIGURATORS
  }

  /**
   * A rule as it is stored. Registries make these, so it will gain no components.
   *
   * @param node where it is stored, for messages
   * @param text null if there is no such rule
   */
  record Rule(String node, @Nullable String text) {}

  /** A registration or a watch. Its futures may complete on a thread that must not be blocked. */
  interface Handle {
    /**
     * Completes once the entry is written, or the listener has returned from its first state. It
     * stays pending while the registry is unreachable, and fails if the registry refuses.
     */
    CompletableFuture<Void> established();

    /**
     * Ends the registration or watch. The future completes once a registration is gone from the
     * registry. Idempotent.
     */
    CompletableFuture<Void> cancel();
  }
}
