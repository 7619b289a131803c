package io.covey.nacos;

import com.alibaba.nacos.api.exception.NacosException;
import com.alibaba.nacos.api.naming.listener.EventListener;
import io.covey.internal.text.Text;
import java.time.Duration;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Watches the list of one service name. It adds those that are offline, marked as disabled, and
 * after an outage those that may have yet to register again.
 *
 * @param <T> what an item stands for
 */
final class ListWatch<T> extends NacosTracker<List<T>> {
  private static final Logger log = LoggerFactory.getLogger(ListWatch.class);

  private final String group;
  private final String name;
  private final Function<Listed, Optional<T>> parser;
  private final EventListener listener = event -> changed();
  private final OfflineInstances offline;

  /** Oldest first. An item that is malformed has an empty value, so that it is reported once. */
  private final Map<Listed, Optional<T>> items = new LinkedHashMap<>();

  private @Nullable Set<Listed> online;
  private boolean subscribed;

  /** The parser throws {@link IllegalArgumentException} for an item that is malformed. */
  ListWatch(
      NacosConnection connection, String group, String name, Function<Listed, Optional<T>> parser) {
    super(connection);
    this.group = group;
    this.name = name;
    this.parser = parser;
    this.offline = new OfflineInstances(connection, group, name);
  }

  @Override
  List<T> request() throws NacosException {
    if (!subscribed) {
      clients.naming().subscribe(name, group, listener);
      subscribed = true;
    }
    var now = new LinkedHashSet<Listed>();
    clients.naming().getAllInstances(name, group, true).forEach(each -> now.add(Listed.of(each)));
    Set<String> addresses = now.stream().map(Listed::address).collect(Collectors.toSet());
    List<Listed> vanished =
        Objects.requireNonNullElse(online, Set.<Listed>of()).stream()
            .filter(each -> !addresses.contains(each.address()))
            .toList();
    Map<String, Listed> disabled = offline.update(addresses, online == null || !vanished.isEmpty());

    Duration recovery = connection.recoveryLeft();
    if (!recovery.isZero() && !vanished.isEmpty()) {
      vanished.stream().filter(each -> !disabled.containsKey(each.address())).forEach(now::add);
      checkIn(recovery);
    } else if (!disabled.isEmpty()) {
      checkIn(OfflineInstances.REVIEW);
    }
    online = Set.copyOf(now);
    now.addAll(disabled.values());
    items.keySet().retainAll(now);
    now.stream()
        .sorted(Comparator.comparing(Listed::address))
        .forEach(each -> items.computeIfAbsent(each, this::parse));
    return items.values().stream().flatMap(Optional::stream).toList();
  }

  private Optional<T> parse(Listed item) {
    try {
      return parser.apply(item);
    } catch (IllegalArgumentException e) {
      log.warn(
          "Skipping {} in {}: {}",
          Text.printable(item.address()),
          Text.printable(name),
          Text.printable(e.getMessage()));
      return Optional.empty();
    }
  }

  @Override
  protected void discarded() {
    try {
      clients.naming().unsubscribe(name, group, listener);
    } catch (NacosException e) {
      log.debug("The client will unsubscribe once it is connected", e);
    }
  }

  @Override
  String action() {
    return "read " + name;
  }
}
