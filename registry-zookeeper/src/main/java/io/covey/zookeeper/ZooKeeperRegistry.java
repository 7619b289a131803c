package io.covey.zookeeper;

import io.covey.internal.setting.Setting;
import io.covey.internal.text.Text;
import io.covey.registry.Registry;
import io.covey.registry.RegistryFactory;
import io.covey.registry.internal.Levels;
import io.covey.rpc.URL;
import io.covey.zookeeper.internal.RegistryAdmin;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Turns registrations and watches into {@link DesiredNode}s, which the {@link Reconciler}
 * maintains.
 */
final class ZooKeeperRegistry implements Registry, RegistryAdmin.Source {
  private static final Logger log = LoggerFactory.getLogger(ZooKeeperRegistry.class);
  private static final Setting<Boolean> DYNAMIC = Setting.flag("dynamic", true);

  private final URL url;
  private final Layout layout;
  private final ZooKeeperConnection connection;
  private final Reconciler reconciler;
  private final Executor notifications;
  private final Revisions revisions;

  private ZooKeeperRegistry(
      URL url,
      Layout layout,
      ZooKeeperConnection connection,
      Reconciler reconciler,
      RegistryFactory.Context context) {
    this.url = url;
    this.layout = layout;
    this.connection = connection;
    this.reconciler = reconciler;
    this.notifications = context.notifications();
    this.revisions = new Revisions(reconciler, layout, context);
  }

  static ZooKeeperRegistry connect(URL url, RegistryFactory.Context context, Duration auditPeriod) {
    Levels.check(url);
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
    var reconciler = new Reconciler(connection, auditPeriod);
    var registry = new ZooKeeperRegistry(url, layout, connection, reconciler, context);
    try {
      connection.start(reconciler::reconcileAll);
      if (ensemble.check()) {
        connection.check(url.getAddress(), layout.root());
      } else {
        connection.awaitFirstAttempt(url.getAddress());
      }
    } catch (RuntimeException e) {
      registry.close();
      throw e;
    }
    return registry;
  }

  @Override
  public URL getUrl() {
    return url;
  }

  @Override
  public boolean isAvailable() {
    return connection.isAvailable();
  }

  /** Runs the task, which must not block, whenever {@link #isAvailable} may have turned false. */
  void whenUnavailable(Runnable task) {
    connection.whenUnavailable(task);
  }

  @Override
  public Handle register(URL entry) {
    String application = OwnInstance.applicationOf(entry);
    boolean isProvider =
        !entry.getProtocol().equals("consumer")
            && entry.getParameter("category", "providers").equals("providers");
    Levels levels = Levels.of(Levels.REGISTER_MODE, url, entry);
    if (!isProvider || application.isEmpty() || levels == Levels.INTERFACE) {
      return registerEntry(entry);
    }
    String mapping = layout.mapping(entry);
    String instance = layout.instances(application) + '/' + entry.getAddress();
    var parts = new ArrayList<Handle>();
    // The interface-level entry is written first, so that consumers who look at both levels need
    // not fetch the metadata.
    if (levels == Levels.BOTH) {
      parts.add(registerEntry(entry));
    }
    parts.add(
        reconciler.attach(
            MappingEntry.class, mapping, () -> new MappingEntry(mapping), new Registration(entry)));
    parts.add(
        reconciler.attach(
            OwnInstance.class,
            instance,
            () ->
                new OwnInstance(
                    layout,
                    instance,
                    entry,
                    service -> Levels.of(Levels.REGISTER_MODE, url, service) == Levels.BOTH),
            new Registration(entry)));
    return new CompositeHandle(parts);
  }

  private Handle registerEntry(URL entry) {
    String path = layout.node(entry);
    String subject = entry.getAddress() + " in " + path.substring(0, path.lastIndexOf('/'));
    boolean ephemeral = DYNAMIC.from(entry);
    return reconciler.attach(
        OwnNode.class, path, () -> new OwnNode(path, subject, ephemeral), new Registration(entry));
  }

  @Override
  public Handle watch(URL consumer, Category category, Consumer<List<URL>> listener) {
    String path = layout.folder(consumer, category);
    Levels levels = Levels.of(Levels.MIGRATION, consumer, url);
    if (category == Category.PROVIDERS && levels != Levels.INTERFACE) {
      return search(
          consumer, levels, new Subscription<>(path, all -> all, listener, notifications));
    }
    var matcher = new ServiceMatcher(consumer);
    Subscription<List<URL>> subscription =
        new Subscription<>(
            path, all -> all.stream().filter(matcher::matches).toList(), listener, notifications);
    return reconciler.attach(FolderWatch.class, path, () -> new FolderWatch(path), subscription);
  }

  private Handle search(URL consumer, Levels levels, Subscription<List<URL>> subscription) {
    var search = new ProviderSearch(reconciler, layout, revisions, consumer, levels, subscription);
    return reconciler.attach(
        subscription,
        search::start,
        () -> {
          search.stop();
          subscription.released.complete(null);
        });
  }

  @Override
  public Handle watchRule(String key, Consumer<Rule> listener) {
    String path = Layout.rule(key);
    var subscription = new Subscription<>(path, rule -> rule, listener, notifications);
    return reconciler.attach(RuleWatch.class, path, () -> new RuleWatch(path), subscription);
  }

  @Override
  public RegistryAdmin admin() {
    return new ZooKeeperAdmin(connection, layout);
  }

  @Override
  public void close() {
    reconciler.stop();
    connection.close();
    reconciler.releaseAll();
  }
}
