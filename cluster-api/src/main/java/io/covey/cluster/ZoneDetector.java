package io.covey.cluster;

import io.covey.rpc.Invocation;
import org.jspecify.annotations.Nullable;

/**
 * Tells a reference with several registries which zone a call belongs to, when the call has no
 * {@code registry_zone} attachment. An extension that is used if it is named {@code default}. Must
 * be thread-safe and not block.
 */
public interface ZoneDetector {
  /** The zone, or null for no preference. */
  @Nullable String getZoneOfCurrentRequest(Invocation invocation);

  /** {@code "true"} if the call should fail rather than leave the zone. */
  @Nullable String isZoneForcingEnabled(Invocation invocation, String zone);
}
