package io.covey.netty.internal.buffer;

import java.lang.ref.WeakReference;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * Lets one large body use the array that another has left. An array that nobody gives back is just
 * garbage, and a spare one is held only weakly, so this never keeps memory from the application.
 * Thread-safe.
 */
public final class SpareArrays {
  /** Smaller arrays are cheaper to make than to share. */
  public static final int SMALLEST = 64 * 1024;

  /** Sizes are rounded up to this, so that bodies of nearly one size fit each other's arrays. */
  private static final int GRAIN = 8 * 1024;

  private final AtomicReferenceArray<@Nullable WeakReference<byte[]>> slots =
      new AtomicReferenceArray<>(16);

  /** An array with any content, of at least this length and at most twice that. */
  public byte[] take(int length) {
    if (length < SMALLEST) {
      return new byte[length];
    }
    for (int i = 0; i < slots.length(); i++) {
      WeakReference<byte[]> slot = slots.get(i);
      byte[] spare = slot == null ? null : slot.get();
      if (spare != null
          && spare.length >= length
          && spare.length <= 2L * length
          && slots.compareAndSet(i, slot, null)) {
        return spare;
      }
    }
    return new byte[length + Math.floorMod(-length, GRAIN)];
  }

  /** Nobody may use the array afterwards, or give it again. */
  public void give(byte[] array) {
    if (array.length < SMALLEST) {
      return;
    }
    for (int i = 0; i < slots.length(); i++) {
      WeakReference<byte[]> slot = slots.get(i);
      if ((slot == null || slot.refersTo(null))
          && slots.compareAndSet(i, slot, new WeakReference<>(array))) {
        return;
      }
    }
  }

  /** Moves the first bytes of an array into one of at least this length, and takes the old one. */
  public byte[] grow(byte[] array, int used, int length) {
    byte[] larger = take(length);
    System.arraycopy(array, 0, larger, 0, used);
    give(array);
    return larger;
  }
}
