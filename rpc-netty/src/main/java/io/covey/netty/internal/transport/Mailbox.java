package io.covey.netty.internal.transport;

import io.netty.channel.EventLoop;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;

/**
 * Carries items from any thread to an I/O thread. However many arrive together, they cost one
 * wake-up and one flush.
 */
public final class Mailbox<T> {
  private final Queue<T> items = new ConcurrentLinkedQueue<>();
  private final AtomicBoolean scheduled = new AtomicBoolean();
  private final Runnable delivery = this::deliver;
  private final EventLoop loop;
  private final Recipient<T> recipient;

  /** The other end. */
  public interface Recipient<T> {
    /** Takes one item, on the I/O thread. */
    void accept(T item);

    /** Ends a batch, on the I/O thread. */
    void flush();

    /** Disposes of an item, on any thread, because the I/O thread has ended. */
    void undeliverable(T item);
  }

  public Mailbox(EventLoop loop, Recipient<T> recipient) {
    this.loop = loop;
    this.recipient = recipient;
  }

  public void post(T item) {
    items.add(item);
    if (!scheduled.get() && scheduled.compareAndSet(false, true)) {
      try {
        loop.execute(delivery);
      } catch (RejectedExecutionException ended) {
        drain(recipient::undeliverable);
      }
    }
  }

  private void deliver() {
    try {
      drain(recipient::accept);
    } catch (RuntimeException | Error e) {
      loop.execute(delivery); // The other items must not wait for a further one to be posted.
      throw e;
    }
    recipient.flush();
  }

  private void drain(Consumer<T> consumer) {
    scheduled.set(false);
    for (T item = items.poll(); item != null; item = items.poll()) {
      consumer.accept(item);
    }
  }
}
