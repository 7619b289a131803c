package io.covey.registry.internal.tracking;

import io.covey.registry.Registry.Handle;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/**
 * One handle for several registrations. It is established when all of them are, and cancels them
 * all.
 */
public record CompositeHandle(List<Handle> parts) implements Handle {
  @Override
  public CompletableFuture<Void> established() {
    return all(Handle::established);
  }

  @Override
  public CompletableFuture<Void> cancel() {
    return all(Handle::cancel);
  }

  private CompletableFuture<Void> all(Function<Handle, CompletableFuture<Void>> step) {
    return CompletableFuture.allOf(parts.stream().map(step).toArray(CompletableFuture<?>[]::new));
  }
}
