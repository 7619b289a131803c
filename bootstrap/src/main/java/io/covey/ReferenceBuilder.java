package io.covey;

import io.covey.bootstrap.internal.lifecycle.Application;
import io.covey.internal.call.ServiceDescriptor;
import io.covey.rpc.ConfigurationException;

/**
 * Configures a reference. Not thread-safe.
 *
 * @param <T> the service interface
 */
public final class ReferenceBuilder<T> extends InterfaceSettings<ReferenceBuilder<T>> {
  private final Application application;
  private final ServiceDescriptor<T> service;

  ReferenceBuilder(Application application, Class<T> type) {
    this(application, ServiceDescriptor.of(type));
  }

  ReferenceBuilder(Application application, ServiceDescriptor<T> service) {
    super(service);
    this.application = application;
    this.service = service;
  }

  /**
   * Calls providers at fixed addresses, bypassing the registry: {@code dubbo://host:port}, several
   * separated by {@code ;}.
   */
  public ReferenceBuilder<T> url(String addresses) {
    // Never part of a registry entry, and its own query may hold an ampersand.
    parameters.put("url", addresses.strip());
    return this;
  }

  /** Filters by name, outermost first; {@code -name} turns off one that is automatic. */
  public ReferenceBuilder<T> filters(String... names) {
    return parameter("reference.filter", String.join(",", names));
  }

  /** Interceptors by name, as for {@link #filters}. */
  public ReferenceBuilder<T> interceptors(String... names) {
    return parameter("reference.interceptor", String.join(",", names));
  }

  /** Routers by name, as for {@link #filters}. */
  public ReferenceBuilder<T> routers(String... names) {
    return parameter("router", String.join(",", names));
  }

  /** A class that {@link #get} returns in place of the proxy, which its constructor takes. */
  public ReferenceBuilder<T> stub(Class<? extends T> stub) {
    return parameter("stub", stub.getName());
  }

  /** Whether {@link #get} fails when no provider can be called. The default is true. */
  public ReferenceBuilder<T> check(boolean check) {
    return parameter("check", String.valueOf(check));
  }

  /**
   * Finds the providers, connects, and returns a thread-safe proxy that works until {@link
   * Covey#closeReference} or {@link Covey#close}. Each call of this method makes a new reference,
   * so keep the proxy.
   *
   * @throws ConfigurationException if a setting is bad or the check fails
   */
  public T get() {
    return application.refer(service, parameters);
  }
}
