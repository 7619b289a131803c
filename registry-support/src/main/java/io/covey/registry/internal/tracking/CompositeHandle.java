package io.covey.registry.internal.tracking;

import io.covey.registry.Registry.Handle;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/**
 * One handle for several registrations. It is established when all of them are, fails as soon as
 * one does, and cancels them all.
 */
public record CompositeHandle(List<Handle> parts) implements Handle {
  @Override
  public CompletableFuture<Void> established() {
    CompletableFuture<Void> all = all(Handle::established);
    for (Handle part : parts) {
      part.established()
          .exceptionally(
              refusal -> {
                all.completeExceptionally(refusal);
                return null;
              });
    }
    return all;
  }

  @Override
  public CompletableFuture<Void> cancel() {
    return all(Handle::cancel);
  }

  private CompletableFuture<Void> all(Function<Handle, CompletableFuture<Void>> step) {
    return CompletableFuture.allOf(parts.stream().map(step).toArray(CompletableFuture<?>[]::new));
  }
}
