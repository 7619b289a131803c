package io.covey.rpc;

import io.covey.internal.Internal;

/**
 * How far a failed attempt got, which decides whether it is safe or useful to repeat. Later
 * releases may add kinds, so give a switch a default.
 */
public enum FailureKind {
  /** Nothing left this process. Another provider can take the call at no risk. */
  NOT_SENT("not sent"),
  /** The provider answered that it did not run the call, for instance because it is full. */
  REFUSED("refused"),
  /** The call may have run: it timed out, or the connection broke while it was pending. */
  OUTCOME_UNKNOWN("outcome unknown"),
  /** Repeating cannot help: encoding, size, an unknown method or authorization. */
  FUTILE("futile to repeat");

  private final String words;

  FailureKind(String words) {
    this.words = words;
  }

  /** Whether the service method provably did not run. */
  public boolean didNotRun() {
    return this == NOT_SENT || this == REFUSED;
  }

  /**
   * Not API. The kind in plain words, for messages.
   *
   * @hidden
   */
  @Internal
  public String words() {
    return words;
  }
}
