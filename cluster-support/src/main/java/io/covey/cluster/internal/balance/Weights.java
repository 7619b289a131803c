package io.covey.cluster.internal.balance;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.random.RandomGenerator;

/** Weights by list position, with a draw that costs the same however many there are. Immutable. */
final class Weights {
  private final int[] weights;
  private final long total;
  private final boolean even;

  // The alias method: draw a slot evenly, then take its own provider or the one that tops it up.
  private final long[] own;
  private final int[] alias;

  /** If all weights are 0 they count as equal, since a call has to go somewhere. */
  Weights(int[] configured) {
    int count = configured.length;
    weights = configured.clone();
    if (Arrays.stream(weights).allMatch(weight -> weight == 0)) {
      Arrays.fill(weights, 1);
    }
    total = Arrays.stream(weights).asLongStream().sum();
    even = Arrays.stream(weights).allMatch(weight -> weight == weights[0]);
    own = new long[count];
    alias = new int[count];

    var underfull = new ArrayDeque<Integer>();
    var overfull = new ArrayDeque<Integer>();
    for (int i = 0; i < count; i++) {
      own[i] = (long) weights[i] * count;
      (own[i] < total ? underfull : overfull).push(i);
    }
    while (!underfull.isEmpty()) {
      int slot = underfull.pop();
      int donor = overfull.pop();
      alias[slot] = donor;
      own[donor] -= total - own[slot];
      (own[donor] < total ? underfull : overfull).push(donor);
    }
  }

  int of(int index) {
    return weights[even ? 0 : index];
  }

  long total() {
    return total;
  }

  /** A position, each as likely as its weight. */
  int draw(RandomGenerator random) {
    int slot = random.nextInt(own.length);
    return even || random.nextLong(total) < own[slot] ? slot : alias[slot];
  }
}
