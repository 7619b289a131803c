package io.covey.cli.internal;

import io.covey.cluster.internal.rule.RuleKey;
import io.covey.registry.Registry;
import io.covey.rpc.URL;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A registry as it would be with one rule changed. It changes nothing.
 *
 * @param text null for no such rule
 */
record DraftRegistry(Registry real, RuleKey key, @Nullable String text) implements Registry {
  @Override
  public Handle watch(URL consumer, Category category, Consumer<List<URL>> listener) {
    String draft = text;
    if (draft == null || category != Category.PROVIDERS) {
      return real.watch(consumer, category, listener);
    }
    return real.watch(
        consumer,
        category,
        urls -> listener.accept(urls.stream().map(url -> key.applyTo(url, draft)).toList()));
  }

  @Override
  public Handle watchRule(String name, Consumer<Rule> listener) {
    return real.watchRule(
        name,
        rule -> listener.accept(name.equals(key.toString()) ? new Rule(rule.node(), text) : rule));
  }

  @Override
  public URL getUrl() {
    return real.getUrl();
  }

  /** Always true, so that a directory waits for its rules rather than go on without them. */
  @Override
  public boolean isAvailable() {
    return true;
  }

  @Override
  public Handle register(URL url) {
    throw new UnsupportedOperationException("A draft registers nothing");
  }

  @Override
  public void close() {}
}
