package io.covey.netty.internal.buffer;

import java.util.Arrays;

/**
 * The first bytes of an array. What follows them may be left from another message, and must never
 * be read.
 */
@SuppressWarnings("ArrayRecordComponent") // They are never compared.
public record Bytes(byte[] array, int length) {
  public static final Bytes NONE = of(new byte[0]);

  public static Bytes of(byte[] whole) {
    return new Bytes(whole, whole.length);
  }

  /** A copy. */
  public byte[] toArray() {
    return Arrays.copyOf(array, length);
  }
}
