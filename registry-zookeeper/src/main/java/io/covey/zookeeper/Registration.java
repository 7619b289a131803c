package io.covey.zookeeper;

import org.apache.zookeeper.data.Stat;

/** Holds an {@link OwnNode}, and only wants to hear that it exists. */
final class Registration extends Holder<Stat> {
  @Override
  void accept(Stat node) {
    established.complete(null);
  }
}
