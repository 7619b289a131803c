package io.covey.compat.internal.call;

/**
 * When Dubbo's {@code invoke} waits for a call whose caller blocks. It never waits for any other.
 */
public enum Waiting {
  /** Before it returns, as on Dubbo. */
  AT_ONCE,

  /** When the result is read, as the strategy has other attempts to make on this thread. */
  WHEN_READ
}
