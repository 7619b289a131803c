package io.covey.zookeeper;

import io.covey.rpc.URL;
import java.util.Collection;
import java.util.List;
import org.apache.zookeeper.data.Stat;

/** Holds a wish that announces a URL, and only wants to hear that it has come true. */
final class Registration extends Holder<Stat> {
  private final URL url;

  Registration(URL url) {
    this.url = url;
  }

  static List<URL> urlsOf(Collection<Holder<Stat>> registrations) {
    return registrations.stream().map(holder -> ((Registration) holder).url).toList();
  }

  @Override
  void accept(Stat node) {
    established.complete(null);
  }
}
