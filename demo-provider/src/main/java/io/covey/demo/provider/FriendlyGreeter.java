package io.covey.demo.provider;

import io.covey.demo.api.Greeter;

/** An ordinary bean. Covey calls it on many threads at once. */
public final class FriendlyGreeter implements Greeter {
  private static final long WORK_MILLIS = 20;

  private final String providerName;

  public FriendlyGreeter(String providerName) {
    this.providerName = providerName;
  }

  @Override
  public String greet(String name) {
    try {
      Thread.sleep(WORK_MILLIS); // Stands in for real work, so that a crash catches calls halfway.
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return "Hello " + name + ", from " + providerName;
  }
}
