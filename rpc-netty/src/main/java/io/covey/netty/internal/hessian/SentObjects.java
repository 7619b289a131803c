package io.covey.netty.internal.hessian;

import java.util.Arrays;
import java.util.IdentityHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The objects that a body holds so far, with the numbers by which it can refer back to them.
 *
 * <p>The first are looked through one by one. That is quicker than a hash table, because the JVM is
 * slow to give a new object its identity hash code.
 */
final class SentObjects {
  static final int UNSENT = -1;

  private static final int FEW = 32;

  private final @Nullable Object[] first = new Object[FEW];
  private final int[] numbers = new int[FEW];
  private int count;

  /** Holds them all, once there are more than a few. */
  private @Nullable IdentityHashMap<Object, Integer> many;

  int numberOf(Object object) {
    if (many != null) {
      return many.getOrDefault(object, UNSENT);
    }
    int position = positionOf(object);
    return position == UNSENT ? UNSENT : numbers[position];
  }

  /** From the end, so that an object that was sent again has its latest number. */
  @SuppressWarnings("ReferenceEquality")
  private int positionOf(Object object) {
    int position = count - 1;
    while (position >= 0 && first[position] != object) {
      position--;
    }
    return position;
  }

  void add(Object object, int number) {
    if (count < FEW) {
      first[count] = object;
      numbers[count++] = number;
      return;
    }
    if (many == null) {
      many = new IdentityHashMap<>(8 * FEW);
      for (int i = 0; i < FEW; i++) {
        many.put(first[i], numbers[i]);
      }
    }
    many.put(object, number);
  }

  void clear() {
    Arrays.fill(first, 0, count, null);
    count = 0;
    many = null;
  }
}
