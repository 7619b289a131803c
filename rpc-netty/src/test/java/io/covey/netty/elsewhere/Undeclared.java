package io.covey.netty.elsewhere;

import java.io.Serializable;

/** No signature mentions it, and it is outside the package of the tests' service. */
public final class Undeclared extends RuntimeException {
  public final Culprit culprit = new Culprit("Eve");

  /** Only this exception reaches it. */
  public record Culprit(String name) implements Serializable {}

  public Undeclared(String message, Throwable cause) {
    super(message, cause);
  }
}
