package io.covey.registry.internal.tracking;

import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Delivers a watch to one caller's listener, on the notification executor. The listener is told
 * only when its own view changes, for example the providers of its group. A listener that falls
 * behind skips to the latest state.
 *
 * @param <S> what is watched
 */
public final class Subscription<S> extends NodeListener<S> {
  private static final Logger log = LoggerFactory.getLogger(Subscription.class);

  private final String subject;
  private final UnaryOperator<S> view;
  private final Consumer<S> listener;
  private final Executor notifications;
  private final AtomicReference<@Nullable S> undelivered = new AtomicReference<>();
  private @Nullable S latest;

  public Subscription(
      String subject, UnaryOperator<S> view, Consumer<S> listener, Executor notifications) {
    this.subject = subject;
    this.view = view;
    this.listener = listener;
    this.notifications = notifications;
  }

  @Override
  public void accept(S state) {
    S next = view.apply(state);
    if (next.equals(latest)) {
      return;
    }
    latest = next;
    if (undelivered.getAndSet(next) == null) {
      try {
        notifications.execute(this::deliver);
      } catch (RejectedExecutionException e) {
        // Forgetting the state makes the next read offer it again.
        latest = null;
        undelivered.set(null);
        established.completeExceptionally(e);
      }
    }
  }

  private void deliver() {
    S state = undelivered.getAndSet(null);
    if (state == null || hasEnded()) {
      return;
    }
    try {
      listener.accept(state);
      established.complete(null);
    } catch (RuntimeException | Error e) {
      log.error("The listener of {} failed; it will be told of the next change", subject, e);
      established.completeExceptionally(e);
    }
  }
}
