package io.covey.nacos;

import io.covey.internal.text.Text;
import io.covey.registry.Registry.Handle;
import io.covey.registry.internal.tracking.InternalWatch;
import io.covey.registry.internal.tracking.NodeListener;
import io.covey.rpc.URL;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * Joins the lists of all service names that may hold a consumer's providers: one for each group and
 * version, in one or two spellings. Confined to the connection's thread.
 */
final class EntrySearch {
  private static final String ANY = "*";

  private final NacosConnection connection;
  private final NacosAddress address;
  private final URL consumer;
  private final NodeListener<List<URL>> listener;
  private final List<Handle> watches = new ArrayList<>();

  /** A name stays once it has been found, since a restart of Nacos forgets all for a while. */
  private final Set<String> names = new HashSet<>();

  private final Map<String, List<URL>> lists = new TreeMap<>();
  private boolean delivered;

  EntrySearch(
      NacosConnection connection,
      NacosAddress address,
      URL consumer,
      NodeListener<List<URL>> listener) {
    this.connection = connection;
    this.address = address;
    this.consumer = consumer;
    this.listener = listener;
  }

  void start() {
    String service = consumer.getServiceInterface();
    if (ANY.equals(consumer.getGroup()) || ANY.equals(consumer.getVersion())) {
      watches.add(
          connection
              .thread()
              .attach(
                  NamesWatch.class,
                  address.group(),
                  () -> new NamesWatch(connection, address.group()),
                  observer(
                      all ->
                          follow(
                              all.stream()
                                  .filter(
                                      name ->
                                          service.equals(Names.interfaceIn(name, Names.PROVIDERS)))
                                  .toList()))));
      return;
    }
    var exact = new ArrayList<String>();
    List<String> groups = Text.commaList(consumer.getGroup());
    for (String group : groups.isEmpty() ? List.of("") : groups) {
      String name = Names.entry(Names.PROVIDERS, service, consumer.getVersion(), group);
      exact.add(name);
      if (address.watchesLegacyNames()) {
        exact.add(Names.legacy(name));
      }
    }
    follow(exact);
  }

  private void follow(List<String> found) {
    for (String name : found) {
      if (names.add(name)) {
        watches.add(
            connection
                .thread()
                .attach(
                    ListWatch.class,
                    List.of(URL.class, address.group(), name),
                    () ->
                        new ListWatch<>(
                            connection, address.group(), name, item -> Optional.of(item.toEntry())),
                    observer(
                        entries -> {
                          lists.put(name, entries);
                          deliver();
                        })));
      }
    }
    if (!delivered) {
      deliver();
    }
  }

  private <S> InternalWatch<S> observer(Consumer<S> onState) {
    return new InternalWatch<>(
        connection.thread(), onState, listener.established::completeExceptionally);
  }

  private void deliver() {
    if (delivered || lists.size() == names.size()) {
      delivered = true;
      listener.accept(lists.values().stream().flatMap(List::stream).distinct().toList());
    }
  }

  void stop() {
    watches.forEach(Handle::cancel);
    listener.released.complete(null);
  }
}
