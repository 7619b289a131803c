package io.covey.interop;

/** A checked exception with a field of its own. */
public final class SoldOutException extends Exception {
  private static final long serialVersionUID = 1;

  private final String item;

  public SoldOutException(String item) {
    super(item + " is sold out");
    this.item = item;
  }

  public String item() {
    return item;
  }
}
