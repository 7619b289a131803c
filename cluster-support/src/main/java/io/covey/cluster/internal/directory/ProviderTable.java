package io.covey.cluster.internal.directory;

import static java.util.Objects.requireNonNull;

import io.covey.cluster.internal.context.ReferenceContext;
import io.covey.cluster.internal.provider.Ejector;
import io.covey.cluster.internal.provider.Provider;
import io.covey.cluster.internal.settings.ServiceSettings;
import io.covey.cluster.internal.settings.Settings;
import io.covey.cluster.internal.settings.SettingsResolver;
import io.covey.internal.call.MethodDescriptor;
import io.covey.internal.protocol.RemoteInvoker;
import io.covey.internal.text.Text;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.Invoker;
import io.covey.rpc.URL;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Turns lists of provider URLs into providers. It keeps those that stay, so that an update costs
 * them nothing and no connection is made twice. Confined to one thread at a time.
 *
 * @param <T> the service interface
 */
final class ProviderTable<T> {
  private static final Logger log = LoggerFactory.getLogger(ProviderTable.class);

  /** Settings of the connection, for which the consumer's value wins over the provider's. */
  private static final Set<String> CONNECTION_KEYS =
      Set.of("heartbeat", "payload", "connect.timeout");

  private static final String TAG = "dubbo.tag";

  private final ReferenceContext<T> reference;
  private final SettingsResolver resolver;
  private final Ejector ejector;
  private final boolean onDemand;
  private final Map<String, String> connectionSettings;

  private final Consumer<URL> onEntryAlive;
  private final Map<Identity, URL> provenAlive = new HashMap<>();
  private Set<URL> listedBefore = Set.of();
  private Map<URL, Member<T>> byUrl = Map.of();
  private Map<Identity, Member<T>> members = Map.of();
  private Map<Inputs, ServiceSettings> settingsCache = new HashMap<>();
  private Map<URL, String> unusable = Map.of();
  private Map<String, String> offered = Map.of();

  /** What makes two URLs the same provider. A provider that changes a parameter stays itself. */
  private record Identity(String address, String path, String serviceKey) {
    static Identity of(URL url) {
      return new Identity(url.getAddress(), url.getPath(), url.getServiceKey());
    }
  }

  private record Inputs(Map<String, String> offered, Map<String, String> overrides) {}

  private record Member<T>(
      Identity identity,
      URL registered,
      List<URL> rivals,
      Inputs inputs,
      RemoteInvoker<T> remote,
      Provider<T> provider) {}

  /**
   * The outcome of an update.
   *
   * @param retired to be destroyed once the new list is published, so that no call falls between
   */
  record Update<T>(List<Provider<T>> providers, List<Invoker<T>> retired) {}

  /**
   * Takes whom to tell, on any thread, when an entry that was passed over turns out to be alive.
   */
  ProviderTable(ReferenceContext<T> reference, Consumer<URL> onEntryAlive) {
    this.reference = reference;
    this.onEntryAlive = onEntryAlive;
    this.onDemand = Settings.subset(reference.consumer()) > 0;
    this.resolver = reference.newResolver();
    this.ejector =
        new Ejector(
            reference.consumer().getServiceKey(),
            reference.environment(),
            () -> reference.sampleCall(MethodDescriptor.ECHO),
            reference.counters().ejections);
    var own = new HashMap<>(reference.consumer().getParameters());
    own.keySet().retainAll(CONNECTION_KEYS);
    this.connectionSettings = Map.copyOf(own);
  }

  /**
   * Makes the table match the URLs. One that cannot be used is skipped with one warning.
   *
   * @param urls each with what rules change for it
   */
  Update<T> update(Map<URL, Map<String, String>> urls) {
    var next = new LinkedHashMap<Identity, Member<T>>();
    var stillUnusable = new HashMap<URL, String>();
    var usedSettings = new HashMap<Inputs, ServiceSettings>();
    provenAlive.values().retainAll(urls.keySet());
    var passedOver = new HashMap<Identity, List<URL>>();
    for (var listed : onePerProvider(urls.keySet(), passedOver).entrySet()) {
      URL url = listed.getValue();
      try {
        Member<T> member =
            member(
                listed.getKey(),
                url,
                rivalsOf(url, passedOver.get(listed.getKey())),
                requireNonNull(urls.get(url)));
        usedSettings.computeIfAbsent(member.inputs(), this::settingsFor);
        next.put(listed.getKey(), member);
      } catch (ConfigurationException e) {
        if (!unusable.containsKey(url)) {
          log.warn("Skipping provider {}: {}", Text.printable(url), e.getMessage());
        }
        stillUnusable.put(url, url.getAddress() + ": " + e.getMessage());
      }
    }
    var retired = new ArrayList<Invoker<T>>();
    members.forEach(
        (identity, old) -> {
          Member<T> now = next.get(identity);
          if (now == null || now.remote() != old.remote()) {
            retired.add(old.remote());
          }
        });
    members = next;
    listedBefore = urls.keySet();
    byUrl = next.values().stream().collect(Collectors.toMap(Member::registered, m -> m));
    settingsCache = usedSettings;
    unusable = stillUnusable;
    List<Provider<T>> providers = next.values().stream().map(Member::provider).toList();
    ejector.setProviders(providers);
    return new Update<>(providers, retired);
  }

  /** The entries of those that could take a call now. */
  List<URL> connected() {
    return members.values().stream()
        .filter(m -> m.remote().isAvailable())
        .map(Member::registered)
        .toList();
  }

  /** Has later updates use this entry, whatever the timestamps say. */
  void provedAlive(URL entry) {
    provenAlive.put(Identity.of(entry), entry);
  }

  /**
   * A provider is listed twice while it replaces its entry, and after a crash. This takes the
   * newer.
   *
   * @param passedOver receives the other entries
   */
  private Map<Identity, URL> onePerProvider(Set<URL> urls, Map<Identity, List<URL>> passedOver) {
    var chosen = new LinkedHashMap<Identity, URL>();
    for (URL url : urls) {
      Member<T> known = byUrl.get(url);
      Identity identity = known == null ? Identity.of(url) : known.identity();
      URL other = chosen.putIfAbsent(identity, url);
      if (other != null) {
        URL alive = provenAlive.get(identity);
        URL taken =
            url.equals(alive) || other.equals(alive) ? requireNonNull(alive) : newer(other, url);
        chosen.put(identity, taken);
        passedOver
            .computeIfAbsent(identity, unused -> new ArrayList<>())
            .add(taken.equals(url) ? other : url);
      }
    }
    return chosen;
  }

  /** Those of a provider's other entries that it could tell from the chosen one, by their token. */
  private static List<URL> rivalsOf(URL chosen, @Nullable List<URL> others) {
    return others == null
        ? List.of()
        : others.stream()
            .filter(
                other -> !Objects.equals(other.getParameter("token"), chosen.getParameter("token")))
            .toList();
  }

  private RemoteInvoker<T> wireTo(URL url, List<URL> rivals) {
    return onDemand
        ? new OnDemandWire<>(
            reference.service().type(),
            url,
            () -> connect(url, rivals),
            reference.environment().clock())
        : connect(url, rivals);
  }

  private RemoteInvoker<T> connect(URL url, List<URL> rivals) {
    RemoteInvoker<T> wire =
        reference.protocol().refer(reference.service(), url.withParameters(connectionSettings));
    if (rivals.isEmpty()) {
      return wire;
    }
    var entries = new ArrayList<>(List.of(url));
    var wires = new ArrayList<>(List.of(wire));
    for (URL rival : rivals) {
      try {
        wires.add(connect(rival, List.of()));
        entries.add(rival);
      } catch (ConfigurationException unusable) {
        log.debug("Ignoring another entry of {}", url.getAddress(), unusable);
      }
    }
    return new RivalEntries<>(wires, position -> onEntryAlive.accept(entries.get(position)));
  }

  private URL newer(URL first, URL second) {
    int byStart =
        first.getParameter("timestamp", "").compareTo(second.getParameter("timestamp", ""));
    if (byStart != 0) {
      return byStart > 0 ? first : second;
    }
    boolean firstIsNewer =
        !listedBefore.contains(first)
            || (listedBefore.contains(second) && byUrl.containsKey(first));
    return firstIsNewer ? first : second;
  }

  private Member<T> member(
      Identity identity, URL url, List<URL> rivals, Map<String, String> overrides) {
    Member<T> old = members.get(identity);
    Member<T> sameUrl =
        old != null && old.registered().equals(url) && old.rivals().equals(rivals) ? old : null;
    if (sameUrl != null && sameUrl.inputs().overrides().equals(overrides)) {
      return sameUrl;
    }
    RemoteInvoker<T> remote = sameUrl != null ? sameUrl.remote() : wireTo(url, rivals);
    var inputs = new Inputs(SettingsResolver.offeredBy(url), overrides);
    // A tag in a consumer's rule is the one that it asks for, not one that it gives to providers.
    URL own =
        overrides.isEmpty()
            ? url
            : url.withParameters(overrides).withParameter(TAG, url.getParameter(TAG, ""));
    Provider<T> provider;
    if (old == null) {
      provider =
          new Provider<>(
              own,
              settingsFor(inputs),
              remote,
              reference.consumer(),
              reference.attemptLayers(),
              ejector,
              reference.counters().attemptsShed,
              reference.environment());
    } else {
      provider = old.provider();
      provider.rebind(own, settingsFor(inputs), remote);
    }
    return new Member<>(identity, url, rivals, inputs, remote, provider);
  }

  private ServiceSettings settingsFor(Inputs inputs) {
    return settingsCache.computeIfAbsent(
        inputs, key -> resolver.resolve(key.offered(), key.overrides()));
  }

  /**
   * The settings of a call as a whole. Only the providers in the reference's own lane have a say.
   * When the last provider leaves, its values stay: that is when a strategy matters most.
   */
  ServiceSettings callSettings(Map<String, String> overrides) {
    if (!members.isEmpty()) {
      offered =
          SettingsResolver.agreed(
              offersOf(reference.consumer().getParameter(TAG, "")), offersOf(null));
    }
    return resolver.resolve(offered, overrides);
  }

  /**
   * The distinct settings that providers offer. It asks those with the tag; if there are none, the
   * untagged ones; if there are none either, all. A null tag asks all.
   */
  private List<Map<String, String>> offersOf(@Nullable String tag) {
    List<Map<String, String>> offers =
        members.values().stream()
            .filter(member -> tag == null || tag.equals(member.registered().getParameter(TAG, "")))
            .map(member -> member.inputs().offered())
            .distinct()
            .toList();
    return !offers.isEmpty() || tag == null ? offers : offersOf(tag.isEmpty() ? null : "");
  }

  List<RemoteInvoker<?>> remotes() {
    return members.values().stream().<RemoteInvoker<?>>map(member -> member.remote()).toList();
  }

  /** Why the last update left out a provider, if it did. */
  Optional<String> firstUnusable() {
    return unusable.values().stream().findFirst();
  }
}
