package io.covey.zookeeper;

import io.covey.internal.Setting;
import io.covey.registry.Registry;
import io.covey.rpc.URL;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.function.Consumer;

/** Turns registrations and watches into wishes about ZooKeeper's nodes. */
final class ZooKeeperRegistry implements Registry {
  private static final Setting<Boolean> DYNAMIC = Setting.flag("dynamic", true);

  private final URL url;
  private final Layout layout;
  private final Connection connection;
  private final Reconciler reconciler;
  private final Executor notifications;

  private ZooKeeperRegistry(
      URL url,
      Layout layout,
      Connection connection,
      Reconciler reconciler,
      Executor notifications) {
    this.url = url;
    this.layout = layout;
    this.connection = connection;
    this.reconciler = reconciler;
    this.notifications = notifications;
  }

  static ZooKeeperRegistry connect(URL url, Executor notifications, Duration auditPeriod) {
    Ensemble ensemble = Ensemble.of(url);
    Layout layout = Layout.of(url);
    var connection = new Connection(ensemble);
    var reconciler = new Reconciler(connection, auditPeriod);
    var registry = new ZooKeeperRegistry(url, layout, connection, reconciler, notifications);
    try {
      connection.start(reconciler::reconcileAll);
      if (ensemble.check()) {
        connection.check(layout.root());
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
    return connection.isConnected();
  }

  @Override
  public Handle register(URL entry) {
    String path = layout.node(entry);
    String subject = entry.getAddress() + " in " + path.substring(0, path.lastIndexOf('/'));
    boolean ephemeral = DYNAMIC.from(entry);
    return reconciler.hold(
        OwnNode.class, path, () -> new OwnNode(path, subject, ephemeral), new Registration());
  }

  @Override
  public Handle watch(URL consumer, Category category, Consumer<List<URL>> listener) {
    String path = layout.folder(consumer, category);
    var matcher = new ServiceMatcher(consumer);
    Subscription<List<URL>> subscription =
        new Subscription<>(
            path, all -> all.stream().filter(matcher::matches).toList(), listener, notifications);
    return reconciler.hold(FolderWatch.class, path, () -> new FolderWatch(path), subscription);
  }

  @Override
  public Handle watchRule(String key, Consumer<Rule> listener) {
    String path = Layout.rule(key);
    var subscription = new Subscription<>(path, rule -> rule, listener, notifications);
    return reconciler.hold(RuleWatch.class, path, () -> new RuleWatch(path), subscription);
  }

  @Override
  public void close() {
    reconciler.stop();
    connection.close();
    reconciler.releaseAll();
  }
}
