package io.covey.netty.internal.server;

import java.util.concurrent.atomic.AtomicLong;

/** The bytes of the replies that the consumers of one port have yet to read. Thread-safe. */
final class UnreadReplies {
  /** So much may wait for each consumer in any case, so that small calls get through. */
  private static final int ALLOWANCE = 64 * 1024;

  private final AtomicLong total = new AtomicLong();
  private final int consumerLimit;
  private final long limit;

  /** The port may hold twice what one consumer may, so that one alone cannot fill it. */
  UnreadReplies(int consumerLimit) {
    this.consumerLimit = consumerLimit;
    this.limit = 2L * consumerLimit;
  }

  boolean isFull() {
    return total.get() > limit;
  }

  /** One consumer's part. */
  final class Share {
    private final AtomicLong own = new AtomicLong();

    /** Counts a reply if there is room. One may go over the limit, so that any size can pass. */
    boolean tryAdd(int bytes) {
      long ownBefore = own.getAndAdd(bytes);
      long totalBefore = total.getAndAdd(bytes);
      if (ownBefore + bytes <= ALLOWANCE || (ownBefore <= consumerLimit && totalBefore <= limit)) {
        return true;
      }
      add(-bytes);
      return false;
    }

    void add(int bytes) {
      own.addAndGet(bytes);
      total.addAndGet(bytes);
    }
  }
}
