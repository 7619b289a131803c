package io.covey.zookeeper;

import io.covey.rpc.ConfigurationException;
import java.util.function.Consumer;

/**
 * A listener for this module's own use. Unlike a {@link Subscription}, it is called on the
 * reconciler's thread.
 *
 * @param <S> what is watched
 */
final class InternalWatch<S> extends NodeListener<S> {
  private final Consumer<S> listener;

  /** Only a refusal that comes before the first state is passed on. */
  InternalWatch(Consumer<S> listener, Consumer<ConfigurationException> onRefusal) {
    this.listener = listener;
    established.whenComplete(
        (done, failure) -> {
          if (failure instanceof ConfigurationException refusal) {
            onRefusal.accept(refusal);
          }
        });
  }

  @Override
  void accept(S state) {
    if (!hasEnded()) {
      established.complete(null);
      listener.accept(state);
    }
  }
}
