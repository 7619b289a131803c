package io.covey.spring.internal.observe;

import io.covey.Snapshot;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Covey's health. An application is down while a required reference has no provider to call, and
 * out of service while it is not ready. A registry's outage is only listed as a detail: calls go on
 * during it, and reporting it as down would take the whole fleet down at once.
 */
record HealthReport(String status, Map<String, Object> details) {
  static HealthReport on(Snapshot snapshot) {
    var registries = new TreeMap<String, String>();
    snapshot
        .registries()
        .forEach(
            one -> registries.put(one.address(), one.connected() ? "connected" : "disconnected"));
    List<Snapshot.Reference> unavailable =
        snapshot.references().stream().filter(one -> !one.available()).toList();
    var details = new LinkedHashMap<String, Object>();
    details.put("registries", registries);
    details.put("services", snapshot.services().size());
    details.put("references", snapshot.references().size());
    details.put("unavailable", unavailable.stream().map(Snapshot.Reference::key).toList());
    boolean ready = snapshot.notReadyBecause().isEmpty();
    if (!ready) {
      details.put("notReadyBecause", snapshot.notReadyBecause());
    }
    if (unavailable.stream().anyMatch(Snapshot.Reference::required)) {
      return new HealthReport("DOWN", details);
    }
    return new HealthReport(ready ? "UP" : "OUT_OF_SERVICE", details);
  }
}
