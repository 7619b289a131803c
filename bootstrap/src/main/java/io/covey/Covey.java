package io.covey;

import static java.util.Objects.requireNonNull;

import io.covey.bootstrap.internal.lifecycle.Application;
import io.covey.bootstrap.internal.registries.RegistryUrls;
import io.covey.extension.BeanLookup;
import io.covey.internal.Internal;
import io.covey.internal.call.ServiceDescriptor;
import io.covey.internal.reflect.ClassLoaders;
import io.covey.netty.internal.transport.Tls;
import io.covey.registry.Registry;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.GenericService;
import java.net.URI;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One application's presence in a fleet: the services it exports, the references it calls, and the
 * threads and connections behind them. Thread-safe; several can share a JVM.
 *
 * <pre>{@code
 * try (Covey covey = Covey.builder("shop").registry("zookeeper://127.0.0.1:2181").build()) {
 *   covey.service(Greeter.class, new FriendlyGreeter()).export();
 *   Greeter greeter = covey.reference(Greeter.class).get();
 * }
 * }</pre>
 *
 * <p>While it exports a service it keeps the JVM alive. It installs no shutdown hook: close it.
 */
public final class Covey implements AutoCloseable {
  private final Application application;

  private Covey(Application application) {
    this.application = application;
  }

  /** Starts configuring an instance, under the name by which the fleet knows the application. */
  public static Builder builder(String application) {
    return new Builder(application);
  }

  /** Starts configuring a service. The implementation is called on many threads at once. */
  public <T> ServiceBuilder<T> service(Class<T> type, T implementation) {
    return new ServiceBuilder<>(application, type, implementation);
  }

  /** Starts configuring a reference. */
  public <T> ReferenceBuilder<T> reference(Class<T> type) {
    return new ReferenceBuilder<>(application, type);
  }

  /**
   * Starts configuring a reference that needs none of the service's classes. It always calls over
   * the wire, even a service of this instance.
   *
   * @throws ConfigurationException if the name cannot be that of an interface
   */
  public ReferenceBuilder<GenericService> genericReference(String interfaceName) {
    return new ReferenceBuilder<>(application, ServiceDescriptor.generic(interfaceName));
  }

  /**
   * Starts configuring a service that has none of the interface's classes. The implementation gets
   * the calls of typed and generic callers alike, on many threads at once.
   *
   * @throws ConfigurationException if the name cannot be that of an interface
   */
  public ServiceBuilder<GenericService> genericService(
      String interfaceName, GenericService implementation) {
    return new ServiceBuilder<>(
        application, ServiceDescriptor.generic(interfaceName), implementation);
  }

  /**
   * Not API. Reads a shared file, as {@link #readConfig(String, String)} does.
   *
   * @hidden
   */
  @Internal
  public Optional<String> readConfig(String key) {
    return application.readConfig(key, null).stream().findFirst().map(Registry.Rule::text);
  }

  /**
   * Not API. Reads the files of start-up properties: in the configuration centre, or else in the
   * first default registry that does not have {@code use.as.config.center} off. Blocks for at most
   * that one's {@code timeout}, or 3 s if its {@code check} is off.
   *
   * @return this application's file and then the shared one, as far as they exist and can be read
   * @throws ConfigurationException if the centre refuses or does not answer
   * @hidden
   */
  @Internal
  public List<Registry.Rule> readConfig(String sharedFile, String ownFile) {
    return application.readConfig(sharedFile, ownFile);
  }

  /**
   * Not API. Connects to a registry unless it has done so, and returns the id by which a service or
   * reference can choose it.
   *
   * @hidden
   */
  @Internal
  public String add(RegistryConfig registry) {
    return application.addRegistries(registry.toUrls());
  }

  /**
   * Not API. Returns the id by which a service can choose this port.
   *
   * @hidden
   */
  @Internal
  public String add(ProtocolConfig protocol) {
    return application.addPort(protocol::parameters);
  }

  /**
   * What this instance is doing now. Asks no registry or peer, and takes time in proportion to the
   * number of providers. Works while and after it closes.
   */
  public Snapshot snapshot() {
    return application.snapshot();
  }

  /** Where the status page is, if the parameter {@code admin.port} has opened the admin port. */
  public Optional<URI> adminAddress() {
    return application.adminAddress();
  }

  /**
   * Not API. What a container needs in order to start this instance and to report on it.
   *
   * @hidden
   */
  @Internal
  public Application application() {
    return application;
  }

  /**
   * Stops all services without failing a call: unregisters them, tells consumers to go elsewhere,
   * waits up to {@code shutdown.wait} (10 s) for running calls, and closes the ports. References go
   * on working, even those to this instance's own services. Services can be exported again
   * afterwards.
   */
  public void stopServing() {
    application.stopServing();
  }

  /**
   * Stops some of this instance's services together, each as {@link ExportedService#close} does.
   * Its own references can still call them until they are closed.
   */
  public void stopServing(List<ExportedService> services) {
    application.stopServing(services.stream().map(ExportedService::export).toList());
  }

  /**
   * Closes one reference: new calls of it fail as not sent, and it leaves the registry. It lets go
   * of its connections, watches and meters once its pending calls have ended, or after {@code
   * shutdown.wait} (10 s). Does not wait for those calls.
   *
   * @param reference what {@link ReferenceBuilder#get} returned
   * @return false if that is not an open reference of this instance
   */
  public boolean closeReference(Object reference) {
    return application.closeReference(requireNonNull(reference, "reference"));
  }

  /**
   * Stops serving and lets pending outgoing calls finish, both within one {@code shutdown.wait}.
   * Then closes references, registries and threads. Blocks, even on a thread that has been
   * interrupted; idempotent.
   */
  @Override
  public void close() {
    application.close();
  }

  /** Configures a {@link Covey}. Not thread-safe. */
  public static final class Builder {
    private final Map<String, String> parameters = new HashMap<>();
    private final List<RegistryConfig> registries = new ArrayList<>();
    private final List<ProtocolConfig> protocols = new ArrayList<>();
    private final List<Telemetry> telemetry = new ArrayList<>();
    private @Nullable RegistryConfig configCenter;
    private @Nullable RegistryConfig metadataReport;
    private BeanLookup beans = name -> null;
    private ClassLoader classLoader = defaultClassLoader();

    /**
     * In a Spring Boot jar, the threads of the common pool have a loader that sees none of the
     * application.
     */
    private static ClassLoader defaultClassLoader() {
      ClassLoader threads = Thread.currentThread().getContextClassLoader();
      return threads != null && ClassLoaders.sees(threads, Covey.class)
          ? threads
          : Covey.class.getClassLoader();
    }

    private Builder(String application) {
      if (!application.matches("[^\\s/,&=?]+")) {
        throw ConfigurationException.badValue(
            "application name", application, "a name without spaces or any of / , & = ?");
      }
      parameters.put("application", application);
    }

    /** Adds a registry by its address; see {@link RegistryConfig#of}. */
    public Builder registry(String address) {
      return registry(RegistryConfig.of(address));
    }

    /** Adds a registry. By default there is none. */
    public Builder registry(RegistryConfig registry) {
      registries.add(requireNonNull(registry, "registry"));
      return this;
    }

    /** Where rules are read, in place of each registry. Nothing is registered there. */
    public Builder configCenter(RegistryConfig center) {
      configCenter = requireNonNull(center, "center");
      return this;
    }

    /**
     * Where the fleet keeps the mappings and metadata of application-level discovery, if that is
     * not in its registries. Covey then writes them to both, and reads them from both.
     */
    public Builder metadataReport(RegistryConfig report) {
      metadataReport = requireNonNull(report, "report");
      return this;
    }

    /** Adds a port to serve on; see {@link ProtocolConfig#onPort}. The default is 20880. */
    public Builder port(int port) {
      return protocol(ProtocolConfig.onPort(port));
    }

    /** Adds a port to serve on, with settings of its own. */
    public Builder protocol(ProtocolConfig protocol) {
      protocols.add(requireNonNull(protocol, "protocol"));
      return this;
    }

    /**
     * The address to serve on and to register, unless a protocol has its own. By default Covey
     * listens on all addresses and registers the first that is not loopback.
     */
    public Builder host(String host) {
      return parameter("host", host);
    }

    /**
     * Sets an application-wide setting, or a label such as {@code region} that every service and
     * reference carries and that rules can match.
     */
    public Builder parameter(String key, String value) {
      parameters.put(key, Parameters.checked(key, value));
      return this;
    }

    /** Encrypts connections, in place of any earlier such setting. The default is plaintext. */
    public Builder ssl(SslConfig ssl) {
      parameters.keySet().removeIf(key -> key.startsWith(Tls.PREFIX));
      ssl.parameters().forEach((key, value) -> parameters.put(Tls.PREFIX + key, value));
      return this;
    }

    /** Adds metrics or tracing; see {@link MicrometerTelemetry}. The default is neither. */
    public Builder telemetry(Telemetry telemetry) {
      this.telemetry.add(requireNonNull(telemetry, "telemetry"));
      return this;
    }

    /**
     * Where extensions and transferred classes are found. The default is the thread's, or Covey's
     * own if the thread's does not see Covey.
     */
    public Builder classLoader(ClassLoader classLoader) {
      this.classLoader = requireNonNull(classLoader, "classLoader");
      return this;
    }

    /** Where extensions get what their setters take, and mocks are found by name. */
    public Builder beans(BeanLookup beans) {
      this.beans = requireNonNull(beans, "beans");
      return this;
    }

    /**
     * Connects to the registries. Ports are bound by the first export.
     *
     * @throws ConfigurationException if a setting is bad, or a registry with {@code check} on is
     *     unreachable
     */
    public Covey build() {
      String name = requireNonNull(parameters.get("application"));
      return new Covey(
          new Application(
              parameters,
              RegistryUrls.of(
                  registries.stream().flatMap(registry -> registry.toUrls().stream()).toList(),
                  configCenter == null ? List.of() : configCenter.toUrls(),
                  metadataReport == null ? List.of() : metadataReport.toUrls()),
              ports(),
              classLoader,
              beans,
              telemetry.stream().map(each -> each.observer.apply(name)).toList()));
    }

    private List<Map<String, String>> ports() {
      boolean encrypted = Tls.serves(parameters);
      return (protocols.isEmpty() ? List.of(ProtocolConfig.unset()) : protocols)
          .stream().map(port -> port.parameters(encrypted)).toList();
    }
  }
}
