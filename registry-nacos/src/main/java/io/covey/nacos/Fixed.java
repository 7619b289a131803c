package io.covey.nacos;

import io.covey.registry.Registry;
import io.covey.registry.internal.tracking.NodeListener;
import io.covey.registry.internal.tracking.RegistryThread;
import io.covey.registry.internal.tracking.Tracker;
import io.covey.rpc.ConfigurationException;

/**
 * Stands for something that Nacos has no place for, and that therefore never changes.
 *
 * @param <S> its state
 */
final class Fixed<S> extends Tracker<S> {
  private final S state;

  private Fixed(RegistryThread thread, S state) {
    super(thread);
    this.state = state;
  }

  static <S> Registry.Handle tell(RegistryThread thread, S state, NodeListener<S> listener) {
    return thread.attach(Fixed.class, state, () -> new Fixed<>(thread, state), listener);
  }

  @Override
  protected boolean isConnected() {
    return true;
  }

  @Override
  protected S reconcile() {
    return state;
  }

  @Override
  protected ConfigurationException refusal(Exception failure) {
    return new ConfigurationException(failure.toString(), failure);
  }
}
