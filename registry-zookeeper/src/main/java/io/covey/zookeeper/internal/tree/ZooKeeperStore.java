package io.covey.zookeeper.internal.tree;

import io.covey.internal.setting.Setting;
import io.covey.internal.text.Text;
import io.covey.registry.Registry.Category;
import io.covey.registry.Registry.Handle;
import io.covey.registry.Registry.Rule;
import io.covey.registry.internal.store.Instance;
import io.covey.registry.internal.store.Login;
import io.covey.registry.internal.store.Registration;
import io.covey.registry.internal.store.RegistryAdmin;
import io.covey.registry.internal.store.RegistrySettings;
import io.covey.registry.internal.store.RegistryStore;
import io.covey.registry.internal.tracking.NodeListener;
import io.covey.registry.internal.tracking.RegistryThread;
import io.covey.rpc.URL;
import io.covey.zookeeper.internal.connection.ClientSettings;
import io.covey.zookeeper.internal.connection.Ensemble;
import io.covey.zookeeper.internal.connection.ZooKeeperConnection;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Turns registrations and watches into {@link DesiredNode}s, which the {@link Reconciler}
 * maintains.
 */
public final class ZooKeeperStore implements RegistryStore {
  private static final Logger log = LoggerFactory.getLogger(ZooKeeperStore.class);
  private static final Setting<Boolean> DYNAMIC = Setting.flag("dynamic", true);

  private final Layout layout;
  private final ZooKeeperConnection connection;
  private final RegistryThread thread;
  private final Reconciler reconciler;

  private ZooKeeperStore(Layout layout, ZooKeeperConnection connection, Duration auditPeriod) {
    this.layout = layout;
    this.connection = connection;
    this.thread = new RegistryThread("covey-zookeeper", connection.ensemble().toString());
    this.reconciler = new Reconciler(connection, thread, auditPeriod);
  }

  /** Tells one ensemble and root from another. It is part of the saved list's format. */
  public static String identity(URL url) {
    Layout layout = Layout.of(url);
    return RegistrySettings.identity(Ensemble.of(url).servers())
        + layout.root()
        + layout.describeConfig();
  }

  public static ZooKeeperStore connect(URL url, Duration auditPeriod) {
    Ensemble ensemble = Ensemble.of(url);
    Layout layout = Layout.of(url);
    if (!url.getPath().isEmpty()) {
      log.warn(
          "The path /{} in the address of {} is ignored, as it is by Dubbo, so services are under {}."
              + " To keep environments apart, set the registry's group",
          Text.printable(url.getPath()),
          ensemble,
          layout.root());
    }
    var connection = new ZooKeeperConnection(ensemble, ClientSettings.of(url));
    var store = new ZooKeeperStore(layout, connection, auditPeriod);
    try {
      connection.start(store.thread::reconnected);
      if (ensemble.check()) {
        connection.check(url.getAddress(), layout.root());
      } else {
        connection.awaitFirstAttempt(url.getAddress());
      }
    } catch (RuntimeException e) {
      store.close();
      throw e;
    }
    return store;
  }

  @Override
  public RegistryThread thread() {
    return thread;
  }

  @Override
  public boolean isAvailable() {
    return connection.isAvailable();
  }

  @Override
  public void whenUnavailable(Runnable task) {
    connection.whenUnavailable(task);
  }

  @Override
  public void checkInterface(URL service) {
    layout.folder(service, Category.PROVIDERS);
  }

  @Override
  public void checkApplication(String name) {
    layout.instances(name);
  }

  @Override
  public Handle addEntry(Registration entry) {
    String path = layout.node(entry.url());
    String subject = entry.url().getAddress() + " in " + path.substring(0, path.lastIndexOf('/'));
    boolean ephemeral = DYNAMIC.from(entry.url());
    return reconciler.attach(
        OwnNode.class, path, () -> new OwnNode(path, subject, ephemeral), entry);
  }

  @Override
  public Handle addInstance(Registration instance) {
    String path = layout.instances(instance.application()) + '/' + instance.url().getAddress();
    return reconciler.attach(
        InstanceNode.class, path, () -> new InstanceNode(path, instance), instance);
  }

  @Override
  public Handle addToMapping(Registration service) {
    String path = layout.mapping(service.url());
    return reconciler.attach(MappingEntry.class, path, () -> new MappingEntry(path), service);
  }

  @Override
  public Handle addRevision(Registration instance) {
    String path = layout.metadata(instance.application(), instance.metadata().revision());
    return reconciler.attach(
        StoredRevision.class,
        path + '/' + instance.url().getAddress(),
        () -> new StoredRevision(path, instance),
        instance);
  }

  @Override
  public Handle watchEntries(URL consumer, Category category, NodeListener<List<URL>> listener) {
    String path = layout.folder(consumer, category);
    return reconciler.attach(FolderWatch.class, path, () -> new FolderWatch(path), listener);
  }

  @Override
  public Handle watchInstances(String application, NodeListener<List<Instance>> listener) {
    String path = layout.instances(application);
    return reconciler.attach(
        InstancesWatch.class, path, () -> new InstancesWatch(path, application), listener);
  }

  @Override
  public Handle watchMapping(URL service, NodeListener<Rule> listener) {
    return watchText(layout.mapping(service), listener);
  }

  @Override
  public Handle watchRevision(String application, String revision, NodeListener<Rule> listener) {
    return watchText(layout.metadata(application, revision), listener);
  }

  @Override
  public Handle watchRule(String key, NodeListener<Rule> listener) {
    return watchText(placeOfRule(key), listener);
  }

  @Override
  public String placeOfRule(String key) {
    return layout.rule(key);
  }

  @Override
  public Handle watchFile(@Nullable String application, String name, NodeListener<Rule> listener) {
    return watchText(layout.file(application, name), listener);
  }

  @Override
  public boolean namesOfflineInstances() {
    return true;
  }

  @Override
  public boolean hidesOfflineInstances() {
    return false;
  }

  @Override
  public boolean isCenter(URL center) {
    return sharesAServerWith(center)
        && Objects.equals(Login.of(center), connection.ensemble().login())
        && Layout.of(center).describeConfig().equals(layout.describeConfig());
  }

  @Override
  public boolean isReport(URL report) {
    return sharesAServerWith(report) && Layout.of(report).root().equals(layout.root());
  }

  private boolean sharesAServerWith(URL other) {
    return other.getProtocol().equals("zookeeper")
        && !Collections.disjoint(Ensemble.of(other).servers(), connection.ensemble().servers());
  }

  private Handle watchText(String path, NodeListener<Rule> listener) {
    return reconciler.attach(RuleWatch.class, path, () -> new RuleWatch(path), listener);
  }

  @Override
  public RegistryAdmin admin() {
    return new ZooKeeperAdmin(connection, layout);
  }

  @Override
  public void close() {
    thread.close(connection::close);
  }
}
