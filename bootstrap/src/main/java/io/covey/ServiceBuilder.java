package io.covey;

import static java.util.Objects.requireNonNull;

import io.covey.bootstrap.internal.lifecycle.Application;
import io.covey.internal.call.ServiceDescriptor;
import io.covey.rpc.ConfigurationException;
import java.time.Duration;

/**
 * Configures a service. Its call settings count for consumers that do not set their own. Not
 * thread-safe.
 *
 * @param <T> the service interface
 */
public final class ServiceBuilder<T> extends InterfaceSettings<ServiceBuilder<T>> {
  private final Application application;
  private final ServiceDescriptor<T> service;
  private final T implementation;

  ServiceBuilder(Application application, Class<T> type, T implementation) {
    this(application, ServiceDescriptor.of(type), implementation);
  }

  ServiceBuilder(Application application, ServiceDescriptor<T> service, T implementation) {
    super(service);
    if (!service.type().isInstance(requireNonNull(implementation, "implementation"))) {
      throw ConfigurationException.badValue(
          "ref", implementation.getClass().getName(), "an implementation of " + service.name());
    }
    this.application = application;
    this.service = service;
    this.implementation = implementation;
  }

  /** This provider's share of the calls, relative to the others. The default is 100. */
  public ServiceBuilder<T> weight(int weight) {
    return parameter("weight", String.valueOf(weight));
  }

  /** How long the weight takes to grow to its full value. The default is ten minutes. */
  public ServiceBuilder<T> warmup(Duration warmup) {
    return parameter("warmup", String.valueOf(warmup.toMillis()));
  }

  /**
   * A secret that callers must have read from the registry; {@code true} makes a random one. The
   * default is none.
   */
  public ServiceBuilder<T> token(String token) {
    return parameter("token", token);
  }

  /** Filters by name, outermost first; {@code -name} turns off one that is automatic. */
  public ServiceBuilder<T> filters(String... names) {
    return parameter("service.filter", String.join(",", names));
  }

  /** The ports to serve on, by id. The default is all. */
  public ServiceBuilder<T> protocols(String... ids) {
    return parameter("protocol", String.join(",", ids));
  }

  /** How long registering waits after the service is ready. The default is not at all. */
  public ServiceBuilder<T> delay(Duration delay) {
    return parameter("delay", String.valueOf(delay.toMillis()));
  }

  /**
   * Serves it, but keeps it out of the registries until {@link ExportedService#register} says that
   * the application is ready. Meanwhile it can be called in process and by its address.
   *
   * @throws ConfigurationException if a setting is bad, or binding fails
   */
  public ExportedService exportUnregistered() {
    return new ExportedService(application.exportUnregistered(service, implementation, parameters));
  }

  /**
   * Serves it, then registers it. Without a {@link #delay}, returns once consumers can find it.
   *
   * @throws ConfigurationException if a setting is bad, or binding or registering fails
   */
  public ExportedService export() {
    return new ExportedService(application.export(service, implementation, parameters));
  }
}
