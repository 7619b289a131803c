package io.covey.interop;

/** An exception of the application's own, which no method declares. */
public final class ShopClosedException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** A type that only this exception reaches. */
  public enum Reason {
    HOLIDAY
  }

  private final Reason reason;

  public ShopClosedException(Reason reason) {
    super("closed");
    this.reason = reason;
  }

  public Reason reason() {
    return reason;
  }
}
