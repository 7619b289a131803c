package io.covey.zookeeper;

import io.covey.rpc.URL;
import java.util.Collection;
import java.util.List;
import org.apache.zookeeper.data.Stat;

/** The listener for a node that announces a URL. It only waits for that node to be written. */
final class Registration extends NodeListener<Stat> {
  private final URL url;

  Registration(URL url) {
    this.url = url;
  }

  static List<URL> urlsOf(Collection<NodeListener<Stat>> registrations) {
    return registrations.stream().map(listener -> ((Registration) listener).url).toList();
  }

  @Override
  void accept(Stat node) {
    established.complete(null);
  }
}
