package io.covey.cluster.internal.directory;

import io.covey.cluster.internal.context.ReferenceContext;
import io.covey.cluster.internal.rule.ConfigRules;
import io.covey.cluster.internal.rule.RoutingRules;
import io.covey.internal.list.ListChange;
import io.covey.internal.protocol.RemoteInvoker;
import io.covey.internal.text.Text;
import io.covey.registry.Registry;
import io.covey.rpc.Invoker;
import io.covey.rpc.URL;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The providers that one registry lists for a reference, under that registry's rules. Changes are
 * digested one at a time on the control executor, which alone touches the fields that are not
 * volatile.
 *
 * @param <T> the service interface
 */
public final class RegistryDirectory<T> extends SnapshotDirectory<T> {
  private static final Logger log = LoggerFactory.getLogger(RegistryDirectory.class);

  /** Every consumer sees the same order, whatever order the registry has. */
  private static final Comparator<URL> BY_ADDRESS =
      Comparator.comparing(URL::getHost).thenComparingInt(URL::getPort);

  private final Registry registry;
  private final ProviderTable<T> table;
  private final EmptyListGrace grace;
  private final OtherVersions otherVersions;
  private final CompletableFuture<Void> loaded = new CompletableFuture<>();

  private @Nullable Watches watches;
  private List<URL> asTheRegistryLists = List.of();
  private @Nullable List<URL> listed;
  private volatile List<RemoteInvoker<?>> remotes = List.of();
  private volatile String whyEmpty = "has not answered yet";
  private volatile boolean listsNone;
  private volatile Map<String, String> excluded = Map.of();

  private record Watches(Registry.Handle providers, RoutingRules routing, ConfigRules config) {}

  /** Starts watching. */
  public RegistryDirectory(ReferenceContext<T> reference, Registry registry) {
    super(reference);
    this.registry = registry;
    this.otherVersions = new OtherVersions(reference.consumer(), registry, environment());
    this.table =
        new ProviderTable<>(
            reference, alive -> environment().control().execute(() -> useEntry(alive)));
    this.grace =
        new EmptyListGrace(reference.consumer(), registry.getUrl(), environment(), this::refresh);
    environment().control().execute(this::watch);
  }

  private void watch() {
    URL consumer = reference.consumer();
    Executor control = environment().control();
    Registry.Handle providers =
        registry.watch(consumer, Registry.Category.PROVIDERS, this::onListed);
    providers
        .established()
        .whenComplete(
            (done, refusal) -> {
              if (refusal != null) {
                loaded.completeExceptionally(refusal);
              }
            });
    watches =
        new Watches(
            providers,
            new RoutingRules(consumer, registry, control, this::refresh),
            new ConfigRules(consumer, registry, control, this::refresh));
  }

  private void onListed(List<URL> urls) {
    // A list that is nearly in order is quick to sort.
    List<URL> told = List.copyOf(urls);
    listed =
        ListChange.between(asTheRegistryLists, told).applyTo(listed == null ? List.of() : listed);
    listed.sort(BY_ADDRESS);
    asTheRegistryLists = told;
    // Rules outlast an empty list, so that providers that come back need not wait for them.
    if (watches != null && !urls.isEmpty()) {
      watches.routing().follow(urls);
    }
    refresh();
  }

  private void useEntry(URL alive) {
    table.provedAlive(alive);
    refresh();
  }

  private void refresh() {
    if (watches == null || listed == null) {
      return;
    }
    // A provider must not get calls that a rule, about to be read, would keep from it.
    if (registry.isAvailable() && !(watches.routing().isLoaded() && watches.config().isLoaded())) {
      return;
    }
    var overrides = watches.config().overrides();
    var usable = new ArrayList<ProviderTable.Entry>(listed.size());
    var reasons = new TreeMap<String, String>();
    for (URL url : grace.apply(listed, table::connected)) {
      Map<String, String> changes = overrides.apply(url);
      Optional<Exclusion> exclusion = Exclusion.of(url, changes);
      if (exclusion.isEmpty()) {
        usable.add(new ProviderTable.Entry(url, changes));
      } else {
        reasons.put(url.getAddress(), exclusion.get().reason());
      }
    }
    ProviderTable.Update<T> update = table.update(usable);
    reasons.putAll(table.unusable());
    excluded = reasons;
    listsNone = listed.isEmpty();
    whyEmpty =
        listed.isEmpty()
            ? "lists none"
            : table
                .firstUnusable()
                .map(reason -> "lists none that can be called (" + reason + ")")
                .orElse("lists " + listed.size() + ", all disabled or not dubbo://");
    remotes = table.remotes();
    boolean changed = !update.providers().equals(getAllInvokers().providers());
    Map<String, String> ofCall = usable.isEmpty() ? overrides.apply(null) : common(usable);
    publish(
        update.providers(),
        reference.routers().with(watches.routing(), ofCall),
        table.callSettings(ofCall));
    update.retired().forEach(Invoker::destroy);
    if (changed) {
      log.info("Providers of {}: [{}]", reference.consumer().getServiceKey(), getAllInvokers());
    }
    loaded.complete(null);
  }

  /** A rule sets a value for the call as a whole if it sets that value for every provider. */
  private static Map<String, String> common(List<ProviderTable.Entry> entries) {
    var common = new HashMap<>(entries.get(0).overrides());
    for (int i = 1; i < entries.size() && !common.isEmpty(); i++) {
      common.entrySet().retainAll(entries.get(i).overrides().entrySet());
    }
    return common;
  }

  @Override
  public CompletableFuture<Void> loaded() {
    return loaded;
  }

  @Override
  public List<RemoteInvoker<?>> remotes() {
    return remotes;
  }

  @Override
  public String source() {
    return "registry " + registry.getUrl().getAddress();
  }

  /** Names the part of it that is read too, since a typing error there makes every list empty. */
  public static String describe(Registry registry) {
    var part = new StringJoiner(", ", " (", ")").setEmptyValue("");
    for (String key : List.of("namespace", "group")) {
      String value = registry.getUrl().getParameter(key);
      if (value != null) {
        part.add(key + '=' + Text.printable(value));
      }
    }
    return "the registry at " + registry.getUrl().getAddress() + part;
  }

  @Override
  public String whyEmpty() {
    return describe(registry) + " " + whyEmpty + (listsNone ? otherVersions.hint() : "");
  }

  @Override
  public CompletableFuture<Boolean> findOtherVersions() {
    return listsNone ? otherVersions.lookUp() : super.findOtherVersions();
  }

  @Override
  public Map<String, String> excluded() {
    return Collections.unmodifiableMap(excluded);
  }

  @Override
  public void destroy() {
    environment().control().execute(this::stop);
  }

  private void stop() {
    otherVersions.close();
    if (watches != null) {
      watches.providers().cancel();
      watches.routing().close();
      watches.config().close();
      watches = null;
      grace.cancel();
      disconnect();
    }
  }
}
