package io.covey.cluster.internal.directory;

import io.covey.cluster.internal.context.ReferenceContext;
import io.covey.cluster.internal.provider.Ejector;
import io.covey.cluster.internal.provider.Provider;
import io.covey.cluster.internal.settings.ServiceSettings;
import io.covey.cluster.internal.settings.Settings;
import io.covey.cluster.internal.settings.SettingsResolver;
import io.covey.internal.call.MethodDescriptor;
import io.covey.internal.list.ListChange;
import io.covey.internal.protocol.RemoteInvoker;
import io.covey.internal.text.Text;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.Invoker;
import io.covey.rpc.URL;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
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
  private final Map<Identity, Member<T>> members = new HashMap<>();
  private final Map<URL, Member<T>> byUrl = new HashMap<>();

  /** A provider is listed twice while it replaces its entry, and after a crash. */
  private final Map<Identity, List<Entry>> entriesOf = new HashMap<>();

  /** Those that the next update has to look at, even if their entries stay. */
  private final Set<Identity> due = new LinkedHashSet<>();

  private final Map<Inputs, Offer> offers = new LinkedHashMap<>();
  private final Map<URL, String> unusable = new LinkedHashMap<>();
  private List<Entry> entries = List.of();
  private List<Member<T>> inOrder = List.of();
  private Map<String, String> offered = Map.of();

  /** A listed URL, with what rules change for it. */
  record Entry(URL url, Map<String, String> overrides) {}

  /** What makes two URLs the same provider. A provider that changes a parameter stays itself. */
  private record Identity(String address, String path, String serviceKey) {
    static Identity of(URL url) {
      return new Identity(url.getAddress(), url.getPath(), url.getServiceKey());
    }
  }

  private record Inputs(Map<String, String> offered, String tag, Map<String, String> overrides) {}

  /** The settings of all providers with the same inputs. Compared by identity, which is quick. */
  private static final class Offer {
    final Inputs inputs;
    final ServiceSettings settings;

    Offer(Inputs inputs, ServiceSettings settings) {
      this.inputs = inputs;
      this.settings = settings;
    }
  }

  private record Member<T>(
      URL registered,
      List<URL> rivals,
      Offer offer,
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

  /** Makes the table match the entries. One that cannot be used is skipped with one warning. */
  Update<T> update(List<Entry> listed) {
    ListChange<Entry> change = ListChange.between(entries, listed);
    entries = listed;
    var fresh = new HashSet<URL>();
    for (Entry added : change.added()) {
      fresh.add(added.url());
      entriesToChange(added).add(added);
    }
    for (Entry removed : change.removed()) {
      fresh.remove(removed.url()); // Then only a rule has changed for it.
      entriesToChange(removed).remove(removed);
    }
    var retired = new ArrayList<Invoker<T>>();
    due.forEach(identity -> review(identity, fresh, retired));
    due.clear();
    unusable.keySet().removeIf(url -> !isListed(url));
    List<Provider<T>> providers = putInOrder();
    ejector.setProviders(providers);
    return new Update<>(providers, retired);
  }

  private List<Entry> entriesToChange(Entry entry) {
    Identity identity = Identity.of(entry.url());
    due.add(identity);
    return entriesOf.computeIfAbsent(identity, unused -> new ArrayList<>(1));
  }

  private boolean isListed(URL url) {
    return entriesOf.getOrDefault(Identity.of(url), List.of()).stream()
        .anyMatch(entry -> entry.url().equals(url));
  }

  /** Makes one provider match its entries. */
  private void review(Identity identity, Set<URL> fresh, List<Invoker<T>> retired) {
    provenAlive.computeIfPresent(identity, (same, alive) -> isListed(alive) ? alive : null);
    List<Entry> own = entriesOf.getOrDefault(identity, List.of());
    Member<T> now = null;
    if (own.isEmpty()) {
      entriesOf.remove(identity);
    } else {
      Entry chosen = choose(own, provenAlive.get(identity), fresh);
      URL url = chosen.url();
      try {
        now = member(identity, url, rivalsOf(url, own), chosen.overrides());
        unusable.remove(url);
      } catch (ConfigurationException e) {
        if (unusable.put(url, String.valueOf(e.getMessage())) == null) {
          log.warn("Skipping provider {}: {}", Text.printable(url), e.getMessage());
        }
      }
    }
    Member<T> old = now == null ? members.remove(identity) : members.put(identity, now);
    if (old != null) {
      byUrl.remove(old.registered());
      if (now == null || now.remote() != old.remote()) {
        retired.add(old.remote());
      }
    }
    if (now != null) {
      byUrl.put(now.registered(), now);
    }
  }

  /** Lists the providers in the order of their entries, and forgets settings that none has. */
  private List<Provider<T>> putInOrder() {
    // Only a URL that is listed twice could bring its provider in twice.
    Collection<Member<T>> found =
        entries.size() == entriesOf.size()
            ? new ArrayList<>(entries.size())
            : new LinkedHashSet<>();
    var used = new LinkedHashSet<Offer>();
    for (Entry entry : entries) {
      Member<T> member = byUrl.get(entry.url());
      if (member != null) {
        found.add(member);
        used.add(member.offer());
      }
    }
    offers.clear();
    used.forEach(offer -> offers.put(offer.inputs, offer));
    inOrder = List.copyOf(found);
    return inOrder.stream().map(Member::provider).toList();
  }

  /** The entries of those that could take a call now. */
  List<URL> connected() {
    return inOrder.stream().filter(m -> m.remote().isAvailable()).map(Member::registered).toList();
  }

  /** Has later updates use this entry, whatever the timestamps say. */
  void provedAlive(URL entry) {
    provenAlive.put(Identity.of(entry), entry);
    due.add(Identity.of(entry));
  }

  /**
   * Of one provider's entries, the one that is known to be alive, or else the one that started
   * last. If they started together, one that is new comes before the one in use.
   */
  private Entry choose(List<Entry> own, @Nullable URL alive, Set<URL> fresh) {
    return Collections.max(
        own,
        Comparator.comparing(
            Entry::url,
            Comparator.<URL, Boolean>comparing(url -> url.equals(alive))
                .thenComparing(url -> url.getParameter("timestamp", ""))
                .thenComparing(fresh::contains)
                .thenComparing(byUrl::containsKey)));
  }

  /** Those of a provider's other entries that it could tell from the chosen one, by their token. */
  private static List<URL> rivalsOf(URL chosen, List<Entry> own) {
    return own.stream()
        .map(Entry::url)
        .distinct()
        .filter(other -> !Objects.equals(other.getParameter("token"), chosen.getParameter("token")))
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

  private Member<T> member(
      Identity identity, URL url, List<URL> rivals, Map<String, String> overrides) {
    Member<T> old = members.get(identity);
    Member<T> sameUrl =
        old != null && old.registered().equals(url) && old.rivals().equals(rivals) ? old : null;
    if (sameUrl != null && sameUrl.offer().inputs.overrides().equals(overrides)) {
      return sameUrl;
    }
    Offer offer =
        offers.computeIfAbsent(
            new Inputs(SettingsResolver.offeredBy(url), url.getParameter(TAG, ""), overrides),
            inputs -> new Offer(inputs, resolver.resolve(inputs.offered(), inputs.overrides())));
    RemoteInvoker<T> remote = sameUrl != null ? sameUrl.remote() : wireTo(url, rivals);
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
              offer.settings,
              remote,
              reference.consumer(),
              reference.attemptLayers(),
              ejector,
              reference.counters().attemptsShed,
              reference.environment());
    } else {
      provider = old.provider();
      provider.rebind(own, offer.settings, remote);
    }
    return new Member<>(url, rivals, offer, remote, provider);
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
    List<Map<String, String>> found =
        offers.keySet().stream()
            .filter(inputs -> tag == null || tag.equals(inputs.tag()))
            .map(Inputs::offered)
            .distinct()
            .toList();
    return !found.isEmpty() || tag == null ? found : offersOf(tag.isEmpty() ? null : "");
  }

  List<RemoteInvoker<?>> remotes() {
    return inOrder.stream().<RemoteInvoker<?>>map(member -> member.remote()).toList();
  }

  /** Why the last update left out a provider, if it did. */
  Optional<String> firstUnusable() {
    return unusable.entrySet().stream()
        .findFirst()
        .map(first -> first.getKey().getAddress() + ": " + first.getValue());
  }

  /** The addresses that the last update left out, each with the reason. */
  Map<String, String> unusable() {
    var reasons = new HashMap<String, String>();
    unusable.forEach((url, reason) -> reasons.put(url.getAddress(), reason));
    return reasons;
  }
}
