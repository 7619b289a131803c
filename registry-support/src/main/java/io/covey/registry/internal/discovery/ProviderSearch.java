package io.covey.registry.internal.discovery;

import static java.util.Objects.requireNonNull;

import io.covey.registry.Registry;
import io.covey.registry.Registry.Handle;
import io.covey.registry.internal.Levels;
import io.covey.registry.internal.store.Instance;
import io.covey.registry.internal.store.MetadataReport;
import io.covey.registry.internal.store.RegistryStore;
import io.covey.registry.internal.tracking.InternalWatch;
import io.covey.registry.internal.tracking.NodeListener;
import io.covey.registry.internal.tracking.RegistryThread;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.URL;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Merges a reference's providers from interface-level and application-level discovery into one
 * list. If an instance has an entry at the interface level, only its entries are used, and its
 * metadata is not fetched. Confined to the registry's thread.
 */
final class ProviderSearch {
  /**
   * How long the first list waits for metadata that is still being fetched, if it already has a
   * provider.
   */
  private static final Duration SLOW_METADATA_WAIT = Duration.ofSeconds(2);

  /**
   * A stopping provider unregisters from one level before the other. For this long after its
   * interface-level entry has gone, its instance is ignored, so that the provider does not
   * reappear.
   */
  private static final Duration LEAVING = Duration.ofSeconds(10);

  private final RegistryStore store;
  private final RegistryThread thread;
  private final Revisions revisions;
  private final URL consumer;
  private final ServiceMatcher matcher;
  private final Levels levels;
  private final NodeListener<List<URL>> subscription;
  private final ApplicationsWatch applications;
  private final Runnable follower = this::refresh;
  private final @Nullable OfflineGuess offline;

  /**
   * The instances that are ignored for {@link #LEAVING}, by URL. The URL has the start time, so a
   * restarted instance is not ignored.
   */
  private final Map<URL, Object> leaving = new HashMap<>();

  private Set<URL> atBothLevels = Set.of();
  private Map<Revisions.Key, Revisions.Revision> followed = Map.of();
  private Map<URL, Found> found = Map.of();
  private @Nullable Handle entriesWatch;
  private @Nullable List<URL> entries;
  private boolean waitsForSlowMetadata = true;
  private boolean delivered;

  private record Found(Instance instance, List<URL> providers) {}

  ProviderSearch(
      RegistryStore store,
      List<MetadataReport> reports,
      Revisions revisions,
      URL consumer,
      Levels levels,
      NodeListener<List<URL>> subscription) {
    this.store = store;
    this.thread = store.thread();
    this.revisions = revisions;
    this.consumer = consumer;
    this.matcher = new ServiceMatcher(consumer);
    this.levels = levels;
    this.subscription = subscription;
    this.offline =
        levels == Levels.BOTH && store.hidesOfflineInstances()
            ? new OfflineGuess(System::nanoTime, delay -> thread.schedule(follower, delay))
            : null;
    // If interface-level entries are read too, a refusal at the application level is only logged.
    Consumer<ConfigurationException> onRefusal =
        levels == Levels.BOTH ? refusal -> {} : subscription.established::completeExceptionally;
    this.applications = new ApplicationsWatch(store, reports, follower, onRefusal);
  }

  void start() {
    if (levels == Levels.BOTH) {
      var observer =
          new InternalWatch<List<URL>>(
              thread, this::onEntries, subscription.established::completeExceptionally);
      entriesWatch = store.watchEntries(consumer, Registry.Category.PROVIDERS, observer);
    } else {
      entries = List.of();
    }
    applications.start(consumer);
    thread.schedule(
        () -> {
          waitsForSlowMetadata = false;
          if (!delivered) {
            refresh();
          }
        },
        SLOW_METADATA_WAIT);
  }

  private void onEntries(List<URL> urls) {
    entries = urls;
    refresh();
  }

  private void refresh() {
    if (entries == null || subscription.hasEnded()) {
      return;
    }
    List<Instance> instances = applications.instances();
    Set<String> listed =
        instances.isEmpty()
            ? Set.of()
            : entries.stream().map(URL::getAddress).collect(Collectors.toSet());
    List<Instance> unlisted = withoutEntry(instances, listed);
    follow(unlisted);
    resolve(unlisted);
    List<URL> providers =
        Stream.concat(
                steered(entries.stream().filter(matcher::matches), instances),
                found.values().stream()
                    .flatMap(each -> each.providers().stream())
                    .filter(url -> !listed.contains(url.getAddress())))
            .toList();
    if (offline != null) {
      offline.update(entries, instances, applications::isWatching, !store.namesOfflineInstances());
      providers = offline.apply(providers);
    }
    boolean complete =
        applications.isLoaded()
            && followed.values().stream().noneMatch(Revisions.Revision::isPending);
    if (complete || delivered || (!providers.isEmpty() && !waitsForSlowMetadata)) {
      delivered = true;
      subscription.accept(providers);
    }
  }

  /** What an operator sets on an instance holds for its entries too. */
  private static Stream<URL> steered(Stream<URL> entries, List<Instance> instances) {
    var byAddress = new HashMap<String, Instance>();
    instances.stream()
        .filter(Instance::isSteered)
        .forEach(each -> byAddress.put(each.url().getAddress(), each));
    return byAddress.isEmpty()
        ? entries
        : entries.map(
            entry -> {
              Instance instance = byAddress.get(entry.getAddress());
              return instance == null ? entry : instance.steer(entry);
            });
  }

  private List<Instance> withoutEntry(List<Instance> instances, Set<String> listed) {
    var both = new HashSet<URL>();
    var unlisted = new ArrayList<Instance>();
    for (Instance instance : instances) {
      URL url = instance.url();
      if (listed.contains(url.getAddress())) {
        both.add(url);
      } else if (atBothLevels.contains(url)) {
        startLeaving(url);
      } else if (!leaving.containsKey(url)) {
        unlisted.add(instance);
      }
    }
    atBothLevels = both;
    return unlisted;
  }

  private void startLeaving(URL instance) {
    var thisTime = new Object();
    leaving.put(instance, thisTime);
    thread.schedule(
        () -> {
          if (leaving.remove(instance, thisTime)) {
            refresh();
          }
        },
        LEAVING);
  }

  private void follow(List<Instance> instances) {
    var next = new HashMap<Revisions.Key, Revisions.Revision>();
    instances.stream()
        .collect(Collectors.groupingBy(Revisions.Key::of))
        .forEach((key, sharing) -> next.put(key, revisions.follow(key, sharing, follower)));
    followed.keySet().stream()
        .filter(key -> !next.containsKey(key))
        .forEach(key -> revisions.leave(key, follower));
    followed = next;
  }

  /** An instance whose new revision is not known yet keeps the services of its old one. */
  private void resolve(List<Instance> instances) {
    var next = new LinkedHashMap<URL, Found>();
    for (Instance instance : instances) {
      Found old = found.get(instance.url());
      List<URL> services = requireNonNull(followed.get(Revisions.Key.of(instance))).services();
      if (services != null && (old == null || !old.instance().equals(instance))) {
        List<URL> before = old == null ? List.of() : old.providers();
        List<URL> providers =
            services.stream()
                .filter(matcher::matches)
                .map(instance::locate)
                .map(url -> before.contains(url) ? before.get(before.indexOf(url)) : url)
                .toList();
        next.put(instance.url(), new Found(instance, providers));
      } else if (old != null) {
        next.put(instance.url(), old);
      }
    }
    found = next;
  }

  void stop() {
    if (entriesWatch != null) {
      entriesWatch.cancel();
    }
    applications.stop();
    follow(List.of());
  }
}
