package io.covey.netty.internal.hessian;

import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A few costly objects kept for reuse. Unlike a thread-local, it does not grow with threads. */
final class ObjectPool<T> {
  private static final int SLOTS = 32;

  private final AtomicReferenceArray<@Nullable T> slots = new AtomicReferenceArray<>(SLOTS);
  private final Supplier<T> factory;

  ObjectPool(Supplier<T> factory) {
    this.factory = factory;
  }

  T take() {
    T kept = slots.getAndSet(slot(), null);
    return kept == null ? factory.get() : kept;
  }

  void give(T object) {
    slots.lazySet(slot(), object);
  }

  private static int slot() {
    return (int) Thread.currentThread().getId() & (SLOTS - 1);
  }
}
