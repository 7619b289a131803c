package io.covey.bootstrap.internal.lifecycle;

import io.covey.Snapshot;
import io.covey.bootstrap.internal.addresses.LocalHost;
import io.covey.bootstrap.internal.addresses.OwnUrls;
import io.covey.bootstrap.internal.admin.AdminRoutes;
import io.covey.bootstrap.internal.admin.AdminServer;
import io.covey.bootstrap.internal.admin.AdminSettings;
import io.covey.bootstrap.internal.consuming.ReferenceManager;
import io.covey.bootstrap.internal.inprocess.LocalServices;
import io.covey.bootstrap.internal.observe.Observer;
import io.covey.bootstrap.internal.observe.RecentCalls;
import io.covey.bootstrap.internal.observe.SnapshotData;
import io.covey.bootstrap.internal.parts.ApplicationParts;
import io.covey.bootstrap.internal.providing.Port;
import io.covey.bootstrap.internal.providing.ServiceExport;
import io.covey.bootstrap.internal.providing.ServiceManager;
import io.covey.bootstrap.internal.registries.Registries;
import io.covey.bootstrap.internal.registries.RegistryUrls;
import io.covey.cluster.internal.rule.RuleKey;
import io.covey.cluster.internal.settings.SettingsResolver;
import io.covey.extension.BeanLookup;
import io.covey.internal.bridge.Bridge;
import io.covey.internal.call.ServiceDescriptor;
import io.covey.internal.concurrent.Environment;
import io.covey.internal.concurrent.Teardown;
import io.covey.internal.extension.Extensions;
import io.covey.internal.protocol.Protocol;
import io.covey.internal.setting.Setting;
import io.covey.internal.text.Text;
import io.covey.netty.internal.DubboProtocol;
import io.covey.netty.internal.transport.Tls;
import io.covey.netty.internal.transport.Transport;
import io.covey.registry.Registry;
import io.covey.registry.internal.Levels;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.URL;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Owns the parts of one Covey instance, and starts and stops them in order. Thread-safe. */
public final class Application {
  private static final Setting<Duration> SHUTDOWN_WAIT = Setting.millis("shutdown.wait", 10_000, 0);

  private final String name;
  private final List<Observer> observers;
  private final Duration shutdownWait;
  private final Threads threads;
  private final Protocol protocol;
  private final Registries registries;
  private final ServiceManager providing;
  private final ReferenceManager consuming;
  private final ApplicationParts parts;
  private final Function<Map<String, String>, Port> newPort;
  private final URL url;
  private final SettingsCheck settingsCheck = new SettingsCheck();
  private final StartState startState = new StartState();
  private final @Nullable AdminServer admin;
  private volatile boolean closed;

  /** Connects to the registries; if that fails, nothing is left running. */
  public Application(
      Map<String, String> settings,
      RegistryUrls registryUrls,
      List<Map<String, String>> portSettings,
      ClassLoader classLoader,
      BeanLookup beans,
      List<Observer> telemetry) {
    this.name = settings.getOrDefault("application", "");
    settingsCheck.ofApplication(settings);
    registryUrls.registries().forEach(settingsCheck::ofRegistry);
    portSettings.forEach(port -> settingsCheck.ofPart("a protocol", port, List.of()));
    var extensions =
        new Extensions(classLoader, Bridge.installed().starting(name, classLoader, beans));
    String configuredHost =
        Text.isOff(settings.get("host"))
            ? null
            : LocalHost.parse("host", settings.getOrDefault("host", ""));
    String host =
        configuredHost == null || LocalHost.isWildcard(configuredHost)
            ? LocalHost.detect()
            : configuredHost;
    url = URL.of("application", host, 0, "", settings);
    Levels.check(url);
    shutdownWait = SHUTDOWN_WAIT.from(url);
    Optional<AdminSettings> adminSettings = AdminSettings.of(url);
    Optional<RecentCalls> recent = adminSettings.map(on -> new RecentCalls(System::nanoTime));
    observers = Stream.<Observer>concat(telemetry.stream(), recent.stream()).toList();
    newPort = port -> new Port(port, configuredHost, host);
    List<Port> ports =
        (portSettings.isEmpty() ? List.of(Map.<String, String>of()) : portSettings)
            .stream().map(newPort).toList();

    threads = new Threads(classLoader);
    Environment environment = threads.environment(extensions, Transport.backlogBytes(url));
    protocol = new DubboProtocol(url, environment.callbacks(), classLoader);
    try {
      registries = new Registries(registryUrls.ofApplication(name), environment, protocol);
    } catch (RuntimeException e) {
      protocol.close();
      threads.close();
      throw e;
    }
    var urls = new OwnUrls(settings, host, threads);

    parts =
        new ApplicationParts(
            environment, protocol, registries, urls, new LocalServices(environment), observers);
    providing = new ServiceManager(parts, ports, shutdownWait);
    consuming = new ReferenceManager(parts, shutdownWait);
    observers.forEach(observer -> registries.all().forEach(observer::watchRegistry));
    try {
      admin = adminSettings.map(on -> serveAdmin(on, recent.orElseThrow())).orElse(null);
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  private AdminServer serveAdmin(AdminSettings settings, RecentCalls recent) {
    var routes =
        new AdminRoutes(this::snapshot, this::notReadyBecause, providing, consuming, recent);
    return new AdminServer(settings, routes, threads, shutdownWait);
  }

  public Optional<URI> adminAddress() {
    return Optional.ofNullable(admin).map(AdminServer::address);
  }

  public StartState startState() {
    return startState;
  }

  /** Empty if it is ready. */
  public String notReadyBecause() {
    String whole = closed ? "it is stopping" : startState.notStartedBecause();
    return whole.isEmpty() ? providing.notReadyBecause() : whole;
  }

  public Snapshot snapshot() {
    return new SnapshotData(
        name,
        notReadyBecause(),
        registries.all().stream().map(SnapshotData::registry).toList(),
        providing.ports(),
        providing.services(),
        consuming.references());
  }

  public <T> ServiceExport export(
      ServiceDescriptor<T> service, T implementation, Map<String, String> settings) {
    ServiceExport export = exportUnregistered(service, implementation, settings);
    return starting(
        "export",
        service,
        settings,
        () -> {
          try {
            export.register();
            return export;
          } catch (RuntimeException e) {
            export.close();
            throw e;
          }
        });
  }

  public <T> ServiceExport exportUnregistered(
      ServiceDescriptor<T> service, T implementation, Map<String, String> settings) {
    settingsCheck.ofPart(service.name(), settings, service.methodNames());
    ServiceExport export =
        starting(
            "export", service, settings, () -> providing.export(service, implementation, settings));
    startState.exported();
    return export;
  }

  public <T> T refer(ServiceDescriptor<T> service, Map<String, String> settings) {
    settingsCheck.ofPart(service.name(), settings, service.methodNames());
    T reference =
        starting("reference", service, settings, () -> consuming.refer(service, settings));
    startState.referenced();
    return reference;
  }

  /**
   * Parses the call settings of a reference that will be made later. Extensions are left for then,
   * as they may need beans.
   */
  public void checkReference(String interfaceName, Map<String, String> settings) {
    URL own = RuleKey.withoutExtensions(URL.of("consumer", "", 0, interfaceName, settings));
    var unused =
        starting(
            "reference",
            ServiceDescriptor.generic(interfaceName),
            settings,
            () -> new SettingsResolver(own, parts.environment().extensions()));
  }

  /** An application has many services, so a message about a setting must say whose it is. */
  private <R> R starting(
      String verb, ServiceDescriptor<?> service, Map<String, String> settings, Supplier<R> start) {
    String cannot = "Cannot " + verb + " " + service.name() + ": ";
    if (closed) {
      throw new IllegalStateException(cannot + "this Covey is closed");
    }
    try {
      // The registries read these later, on a thread that has no caller to tell.
      Levels.check(URL.of("settings", "", 0, "", settings));
      return start.get();
    } catch (ConfigurationException e) {
      throw e.withMessage(cannot + e.getMessage());
    }
  }

  /** Returns the id by which a service or reference can choose these registries. */
  public synchronized String addRegistries(List<URL> urls) {
    if (closed) {
      throw new IllegalStateException("Cannot add a registry: this Covey is closed");
    }
    return registries.add(
        urls.stream().map(each -> each.withParameter("application", name)).toList(),
        added -> observers.forEach(observer -> observer.watchRegistry(added)));
  }

  /**
   * Returns the id by which a service can choose this port.
   *
   * @param settings gives them, given whether the application has a key to serve with
   */
  public String addPort(Function<Boolean, Map<String, String>> settings) {
    return providing.add(newPort.apply(settings.apply(Tls.serves(url.getParameters()))));
  }

  /** For the command-line tool, which takes calls apart. */
  public ApplicationParts parts() {
    return parts;
  }

  public List<Registry.Rule> readConfig(String sharedFile, @Nullable String ownFile) {
    return registries
        .configCenter()
        .map(center -> center.readFiles(name, sharedFile, ownFile))
        .orElse(List.of());
  }

  public boolean closeReference(Object proxy) {
    return consuming.close(proxy);
  }

  public void stopServing() {
    startState.stopped();
    Teardown.uninterrupted(providing::stop);
  }

  public void stopServing(List<ServiceExport> exports) {
    Teardown.uninterrupted(() -> providing.withdraw(exports));
  }

  /** Services stop first, because the calls that they are finishing may need the references. */
  public synchronized void close() {
    if (closed) {
      return;
    }
    closed = true;
    long deadline = System.nanoTime() + shutdownWait.toNanos();
    Teardown.step("Stopping the services", providing::stop);
    Teardown.step("Closing the references", () -> consuming.closeAll(deadline));
    Teardown.step("Closing the registries", registries::close);
    Teardown.step("Closing the connections", protocol::close);
    if (admin != null) {
      // Last, so that a liveness probe is answered while calls drain.
      Teardown.step("Closing the admin port", admin::close);
    }
    threads.close();
    observers.forEach(observer -> Teardown.step("Closing telemetry", observer::close));
  }
}
