package io.covey.interop;

/** Beside {@link Shop}, but neither declared nor named after it. */
public final class FloodedException extends RuntimeException {
  private static final long serialVersionUID = 1;

  FloodedException(String message) {
    super(message);
  }
}
