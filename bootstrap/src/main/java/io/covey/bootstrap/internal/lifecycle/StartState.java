package io.covey.bootstrap.internal.lifecycle;

/**
 * Whether an application as a whole has started. Its services cannot tell that, since more may be
 * about to be exported. Thread-safe.
 */
public final class StartState {
  private static final String UNUSED = "nothing has been exported or referenced yet";

  private volatile String notStartedBecause = UNUSED;
  private volatile String heldBecause = "";

  StartState() {}

  /**
   * For a container that knows better than Covey when the start is over. It then calls {@link
   * #started}.
   */
  public void hold(String reason) {
    heldBecause = reason;
  }

  public synchronized void started() {
    notStartedBecause = "";
    heldBecause = "";
  }

  synchronized void exported() {
    notStartedBecause = "";
  }

  /** A reference that is made during a stop does not undo it. */
  synchronized void referenced() {
    if (notStartedBecause.equals(UNUSED)) {
      notStartedBecause = "";
    }
  }

  synchronized void stopped() {
    notStartedBecause = "it is stopping, or has stopped serving";
    heldBecause = "";
  }

  /** Empty if it has started. */
  String notStartedBecause() {
    String held = heldBecause;
    return held.isEmpty() ? notStartedBecause : held;
  }
}
