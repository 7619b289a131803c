package io.covey.bench.scale;

import io.covey.registry.Registry;
import io.covey.rpc.URL;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;

/** A registry whose providers and rules never change. */
record StubRegistry(List<URL> providers, Map<String, String> rules, Executor notifications)
    implements Registry {

  private record Told(CompletableFuture<Void> established) implements Handle {
    @Override
    public CompletableFuture<Void> cancel() {
      return established;
    }
  }

  @Override
  public Handle watch(URL consumer, Category category, Consumer<List<URL>> listener) {
    return tell(listener, category == Category.PROVIDERS ? providers : List.of());
  }

  @Override
  public Handle watchRule(String key, Consumer<Rule> listener) {
    return tell(listener, new Rule(key, rules.get(key)));
  }

  private <S> Handle tell(Consumer<S> listener, S state) {
    return new Told(CompletableFuture.runAsync(() -> listener.accept(state), notifications));
  }

  @Override
  public Handle register(URL url) {
    throw new UnsupportedOperationException("This registry never changes");
  }

  @Override
  public URL getUrl() {
    return URL.valueOf("stub://127.0.0.1:2181");
  }

  @Override
  public boolean isAvailable() {
    return true;
  }

  @Override
  public void close() {}
}
