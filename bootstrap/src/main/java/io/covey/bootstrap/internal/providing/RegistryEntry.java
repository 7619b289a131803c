package io.covey.bootstrap.internal.providing;

import io.covey.cluster.internal.rule.ConfigRules;
import io.covey.internal.call.Futures;
import io.covey.registry.Registry;
import io.covey.rpc.URL;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * A service's entry in one registry, kept in step with the dynamic configuration for it. A changed
 * entry is written before the old one is removed, so that consumers never see a gap.
 */
final class RegistryEntry implements Registry.Handle {
  private final Registry registry;
  private final URL configured;
  private final Executor control;
  private final CompletableFuture<Void> established = new CompletableFuture<>();

  // Touched on the control executor only.
  private final Map<URL, Registry.Handle> entries = new HashMap<>();
  private @Nullable ConfigRules rules;
  private @Nullable URL wanted;

  RegistryEntry(Registry registry, URL configured, Executor control) {
    this.registry = registry;
    this.configured = configured;
    this.control = control;
    control.execute(() -> rules = new ConfigRules(configured, registry, control, this::refresh));
  }

  private void refresh() {
    // A provider that a rule disables must not be listed as enabled first.
    if (rules == null || !rules.isLoaded()) {
      return;
    }
    URL url = configured.withParameters(rules.overrides().apply(configured));
    if (url.equals(wanted)) {
      return;
    }
    wanted = url;
    CompletableFuture<Void> written =
        Futures.guard(() -> entries.computeIfAbsent(url, registry::register).established());
    written.whenComplete(
        (done, refusal) -> {
          if (refusal == null) {
            established.complete(null);
          } else {
            established.completeExceptionally(Futures.unwrap(refusal));
          }
        });
    written.thenRunAsync(() -> removeAllBut(url), control);
  }

  private void removeAllBut(URL url) {
    if (url.equals(wanted)) {
      entries.forEach(
          (other, entry) -> {
            if (!other.equals(url)) {
              entry.cancel();
            }
          });
      entries.keySet().retainAll(Set.of(url));
    }
  }

  @Override
  public CompletableFuture<Void> established() {
    return established;
  }

  @Override
  public CompletableFuture<Void> cancel() {
    return CompletableFuture.supplyAsync(this::withdraw, control).thenCompose(gone -> gone);
  }

  private CompletableFuture<Void> withdraw() {
    established.cancel(false);
    if (rules != null) {
      rules.close();
      rules = null;
    }
    var gone =
        entries.values().stream().map(Registry.Handle::cancel).toArray(CompletableFuture<?>[]::new);
    entries.clear();
    return CompletableFuture.allOf(gone);
  }
}
