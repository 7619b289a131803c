package io.covey.cluster.internal.provider;

/** Shows tests in other packages a provider's health. */
public final class Trials {
  private Trials() {}

  /** Whether it waits for the end of an echo or of a trial call. */
  public static boolean isUndecided(Provider<?> provider) {
    return provider.health.state == Health.State.ON_TRIAL
        || provider.health.state == Health.State.PROBING;
  }
}
