package io.covey.registry.internal.tracking;

import io.covey.rpc.ConfigurationException;
import java.util.function.Consumer;

/**
 * A listener for a registry's own use. Unlike a {@link Subscription}, it is called on that
 * registry's thread, even if what it watches is kept by another.
 *
 * @param <S> what is watched
 */
public final class InternalWatch<S> extends NodeListener<S> {
  private final RegistryThread thread;
  private final Consumer<S> listener;

  /** Only a refusal that comes before the first state is passed on. */
  public InternalWatch(
      RegistryThread thread, Consumer<S> listener, Consumer<ConfigurationException> onRefusal) {
    this.thread = thread;
    this.listener = listener;
    established.whenComplete(
        (done, failure) -> {
          if (failure instanceof ConfigurationException refusal) {
            unlessEnded(() -> onRefusal.accept(refusal));
          }
        });
  }

  @Override
  public void accept(S state) {
    established.complete(null);
    unlessEnded(() -> listener.accept(state));
  }

  private void unlessEnded(Runnable task) {
    thread.execute(
        () -> {
          if (!hasEnded()) {
            task.run();
          }
        });
  }
}
