package io.covey.nacos;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/**
 * The instances of one service name that an operator has taken offline. The client is told nothing
 * of them, so they are asked for over HTTP. Confined to the connection's thread.
 */
final class OfflineInstances {
  /** An offline instance comes and goes without an event. */
  static final Duration REVIEW = Duration.ofSeconds(30);

  /**
   * Nacos remembers for this long that an address was offline, in case its process is restarting.
   */
  private static final Duration REMEMBERED = Duration.ofSeconds(60);

  private final NacosConnection connection;
  private final String group;
  private final String name;
  private final Map<String, Seen> byAddress = new HashMap<>();

  private record Seen(Listed instance, long nanos) {}

  OfflineInstances(NacosConnection connection, String group, String name) {
    this.connection = connection;
    this.group = group;
    this.name = name;
  }

  /**
   * Returns them by address.
   *
   * @param online the addresses that are listed
   * @param mayBeMore whether any has vanished from that list, or it is the first
   */
  Map<String, Listed> update(Set<String> online, boolean mayBeMore) {
    long now = System.nanoTime();
    byAddress.keySet().removeAll(online);
    if (mayBeMore || !byAddress.isEmpty()) {
      for (Listed each : connection.offlineInstances(group, name)) {
        byAddress.put(each.address(), new Seen(each, now));
      }
    }
    byAddress.keySet().removeAll(online);
    byAddress.values().removeIf(seen -> now - seen.nanos() > REMEMBERED.toNanos());
    var offline = new HashMap<String, Listed>();
    byAddress.forEach((address, seen) -> offline.put(address, seen.instance()));
    return offline;
  }
}
