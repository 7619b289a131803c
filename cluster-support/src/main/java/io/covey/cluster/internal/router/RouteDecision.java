package io.covey.cluster.internal.router;

import io.covey.cluster.internal.provider.ProviderList;

/**
 * What one router did with a call.
 *
 * @param <T> the service interface
 */
public record RouteDecision<T>(
    String router, String why, ProviderList<T> given, ProviderList<T> kept) {
  public ProviderList<T> removed() {
    return given.filter(provider -> !kept.contains(provider));
  }
}
