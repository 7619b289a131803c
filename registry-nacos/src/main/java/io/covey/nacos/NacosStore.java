package io.covey.nacos;

import io.covey.internal.text.Text;
import io.covey.registry.Registry.Category;
import io.covey.registry.Registry.Handle;
import io.covey.registry.Registry.Rule;
import io.covey.registry.internal.store.EntryUrls;
import io.covey.registry.internal.store.Instance;
import io.covey.registry.internal.store.Metadata;
import io.covey.registry.internal.store.Registration;
import io.covey.registry.internal.store.RegistryAdmin;
import io.covey.registry.internal.store.RegistryStore;
import io.covey.registry.internal.tracking.CompositeHandle;
import io.covey.registry.internal.tracking.NodeListener;
import io.covey.registry.internal.tracking.RegistryThread;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.URL;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns registrations and watches into trackers, under the names that Dubbo uses. */
final class NacosStore implements RegistryStore {
  private final NacosAddress address;
  private final NacosConnections connections;
  private final NacosConnection main;

  /** For rules and files. It is mostly the same. */
  private final NacosConnection config;

  private final AtomicBoolean closed = new AtomicBoolean();

  private NacosStore(NacosAddress address, NacosConnections connections) {
    this.address = address;
    this.connections = connections;
    this.main =
        connections.acquire(
            address, address.isCenter() ? address.configNamespace() : address.namespace());
    this.config = connections.acquire(address, address.configNamespace());
  }

  static NacosStore connect(NacosAddress address, NacosConnections connections) {
    var store = new NacosStore(address, connections);
    try {
      Stream.of(store.main, store.config).distinct().forEach(each -> each.awaitStart(address));
    } catch (RuntimeException e) {
      store.close();
      throw e;
    }
    return store;
  }

  @Override
  public RegistryThread thread() {
    return main.thread();
  }

  @Override
  public boolean isAvailable() {
    return !closed.get() && main.isConnected() && config.isConnected();
  }

  @Override
  public void whenUnavailable(Runnable task) {
    main.whenUnavailable(task);
    config.whenUnavailable(task);
  }

  @Override
  public void checkInterface(URL service) {
    requireLegal("interface", service.getServiceInterface());
  }

  @Override
  public void checkApplication(String name) {
    requireLegal("application", name);
  }

  private static void requireLegal(String setting, String name) {
    if (!Names.isLegal(Names.key(name))) {
      throw ConfigurationException.badValue(
          setting, name, "a name that Nacos allows: " + Names.LEGAL);
    }
  }

  @Override
  public Handle addEntry(Registration entry) {
    URL url = EntryUrls.toWrite(entry.url());
    String category = url.getParameter("category", Names.PROVIDERS);
    if (category.equals(Names.CONSUMERS) && !address.registersConsumers()) {
      return Fixed.tell(thread(), true, entry);
    }
    String name =
        Names.entry(category, url.getServiceInterface(), url.getVersion(), url.getGroup());
    Handle current = listEntry(name, entry);
    return address.registersLegacyNames() && !Names.legacy(name).equals(name)
        ? new CompositeHandle(
            List.of(current, listEntry(Names.legacy(name), new Registration(entry.url()))))
        : current;
  }

  private Handle listEntry(String name, Registration entry) {
    return list(address.group(), name, entry, each -> Listed.ofEntry(each.url()));
  }

  @Override
  public Handle addInstance(Registration instance) {
    return list(address.instancesGroup(), instance.application(), instance, Listed::ofInstance);
  }

  private Handle list(
      String group,
      String name,
      Registration registration,
      Function<Registration, Listed> listing) {
    return thread()
        .attach(
            OwnListing.class,
            List.of(group, name),
            () -> new OwnListing(main, group, name, listing),
            registration);
  }

  @Override
  public Handle addToMapping(Registration service) {
    String dataId = Names.key(service.url().getServiceInterface());
    String application = service.application();
    OwnText.Edit append =
        found -> {
          if (found == null || found.isBlank()) {
            return application;
          }
          return Text.commaList(found).contains(application) ? found : found + ',' + application;
        };
    return thread()
        .attach(
            OwnText.class,
            List.of(Names.MAPPING_GROUP, dataId, application),
            () -> new OwnText(main, Names.MAPPING_GROUP, dataId, append),
            service);
  }

  @Override
  public Handle addRevision(Registration instance) {
    Metadata metadata = instance.metadata();
    String dataId = Names.key(instance.application());
    return thread()
        .attach(
            OwnText.class,
            List.of(metadata.revision(), dataId),
            () -> new OwnText(main, metadata.revision(), dataId, found -> metadata.json()),
            instance);
  }

  /** Dubbo keeps no rules in the form of URLs here. */
  @Override
  public Handle watchEntries(URL consumer, Category category, NodeListener<List<URL>> listener) {
    if (category != Category.PROVIDERS) {
      return Fixed.tell(thread(), List.of(), listener);
    }
    var search = new EntrySearch(main, address, consumer, listener);
    return thread().attach(listener, search::start, search::stop);
  }

  @Override
  public Handle watchInstances(String application, NodeListener<List<Instance>> listener) {
    String group = address.instancesGroup();
    return thread()
        .attach(
            ListWatch.class,
            List.of(Instance.class, group, application),
            () ->
                new ListWatch<>(
                    main,
                    group,
                    application,
                    item -> Instance.of(application, item.host(), item.port(), item.metadata())),
            listener);
  }

  @Override
  public Handle watchMapping(URL service, NodeListener<Rule> listener) {
    return watchText(main, Names.MAPPING_GROUP, service.getServiceInterface(), listener);
  }

  @Override
  public Handle watchRevision(String application, String revision, NodeListener<Rule> listener) {
    return watchText(main, revision, application, listener);
  }

  @Override
  public Handle watchRule(String key, NodeListener<Rule> listener) {
    return watchText(config, Names.RULES_GROUP, key, listener);
  }

  @Override
  public String placeOfRule(String key) {
    return config.placeOf(Names.RULES_GROUP, Names.key(key));
  }

  @Override
  public Handle watchFile(@Nullable String application, String name, NodeListener<Rule> listener) {
    return watchText(
        config, Objects.requireNonNullElse(application, address.filesGroup()), name, listener);
  }

  /** Nobody can store a text under a key that Nacos refuses, such as that of a wildcard's rule. */
  private static Handle watchText(
      NacosConnection connection, String groupName, String name, NodeListener<Rule> listener) {
    String group = Names.key(groupName);
    String dataId = Names.key(name);
    RegistryThread thread = connection.thread();
    return Names.isLegal(group) && Names.isLegal(dataId)
        ? thread.attach(
            TextWatch.class,
            List.of(group, dataId),
            () -> new TextWatch(connection, group, dataId),
            listener)
        : Fixed.tell(thread, new Rule(connection.placeOf(group, dataId), null), listener);
  }

  @Override
  public boolean namesOfflineInstances() {
    return main.namesOfflineInstances();
  }

  @Override
  public boolean hidesOfflineInstances() {
    return true;
  }

  /** A centre at the same place shares the clients anyway. */
  @Override
  public boolean isCenter(URL center) {
    return false;
  }

  @Override
  public boolean isReport(URL report) {
    if (!report.getProtocol().equals("nacos") || address.isCenter()) {
      return false;
    }
    NacosAddress other = NacosAddress.of(report);
    return other.namespace().equals(address.namespace())
        && !Collections.disjoint(other.servers(), address.servers());
  }

  @Override
  public RegistryAdmin admin() {
    return new NacosAdmin(main, config, address.group());
  }

  @Override
  public void close() {
    if (!closed.getAndSet(true)) {
      connections.release(main);
      connections.release(config);
    }
  }
}
