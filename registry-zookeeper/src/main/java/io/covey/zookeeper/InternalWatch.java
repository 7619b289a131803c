package io.covey.zookeeper;

import io.covey.rpc.ConfigurationException;
import java.util.function.Consumer;

/**
 * Holds a watch for a part of this module, which hears of it on the reconciler's thread.
 *
 * @param <S> what is watched
 */
final class InternalWatch<S> extends Holder<S> {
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
