package io.covey.nacos;

import com.alibaba.nacos.api.exception.NacosException;
import java.time.Duration;
import java.util.List;

/**
 * Watches the service names of a naming group. Nacos sends no event for a new one, so they are
 * polled.
 */
final class NamesWatch extends NacosTracker<List<String>> {
  private static final Duration PERIOD = Duration.ofSeconds(5);

  private final String group;

  NamesWatch(NacosConnection connection, String group) {
    super(connection);
    this.group = group;
  }

  @Override
  List<String> request() throws NacosException {
    List<String> names = clients.serviceNames(group);
    checkIn(PERIOD);
    return names;
  }

  @Override
  String action() {
    return "list the services of the group " + group;
  }
}
