package org.apache.dubbo.config.bootstrap;

import io.covey.compat.internal.config.CachedReferences;
import io.covey.compat.internal.config.Deployment;
import io.covey.compat.internal.config.Deployments;
import java.util.List;
import org.apache.dubbo.common.config.ReferenceCache;
import org.apache.dubbo.config.AbstractConfig;
import org.apache.dubbo.config.ApplicationConfig;
import org.apache.dubbo.config.ConsumerConfig;
import org.apache.dubbo.config.ProtocolConfig;
import org.apache.dubbo.config.ProviderConfig;
import org.apache.dubbo.config.ReferenceConfig;
import org.apache.dubbo.config.RegistryConfig;
import org.apache.dubbo.config.ServiceConfig;

/**
 * Collects the configuration of an application, and starts and stops it. It stops with the JVM too.
 */
public final class DubboBootstrap {
  private static final DubboBootstrap DEFAULT = new DubboBootstrap(Deployments.byDefault());

  private final Deployment deployment;

  private DubboBootstrap(Deployment deployment) {
    this.deployment = deployment;
  }

  /** The application that services and references use unless they are given to another. */
  public static DubboBootstrap getInstance() {
    return DEFAULT;
  }

  public static DubboBootstrap newInstance() {
    return new DubboBootstrap(Deployments.another());
  }

  /** Destroys all of them. */
  public static void reset() {
    Deployments.all().forEach(Deployment::stop);
  }

  public DubboBootstrap application(String name) {
    return application(new ApplicationConfig(name));
  }

  public DubboBootstrap application(ApplicationConfig application) {
    return adding(List.of(application));
  }

  public DubboBootstrap registry(RegistryConfig registry) {
    return adding(List.of(registry));
  }

  public DubboBootstrap registries(List<RegistryConfig> registries) {
    return adding(registries);
  }

  public DubboBootstrap protocol(ProtocolConfig protocol) {
    return adding(List.of(protocol));
  }

  public DubboBootstrap protocols(List<ProtocolConfig> protocols) {
    return adding(protocols);
  }

  public DubboBootstrap provider(ProviderConfig provider) {
    return adding(List.of(provider));
  }

  public DubboBootstrap providers(List<ProviderConfig> providers) {
    return adding(providers);
  }

  public DubboBootstrap consumer(ConsumerConfig consumer) {
    return adding(List.of(consumer));
  }

  public DubboBootstrap consumers(List<ConsumerConfig> consumers) {
    return adding(consumers);
  }

  public DubboBootstrap service(ServiceConfig<?> service) {
    return adding(List.of(service));
  }

  public DubboBootstrap services(List<? extends ServiceConfig<?>> services) {
    return adding(services);
  }

  public DubboBootstrap reference(ReferenceConfig<?> reference) {
    return adding(List.of(reference));
  }

  public DubboBootstrap references(List<? extends ReferenceConfig<?>> references) {
    return adding(references);
  }

  private DubboBootstrap adding(List<? extends AbstractConfig> configs) {
    configs.forEach(config -> Deployments.give(config, deployment));
    return this;
  }

  /** Exports the services and makes the references that it has been given since it last started. */
  public DubboBootstrap start() {
    deployment.start();
    return this;
  }

  /** Waits until it has been stopped, or the thread is interrupted. */
  public DubboBootstrap await() {
    deployment.await();
    return this;
  }

  /** Withdraws the services, lets pending calls end, and forgets the configuration. */
  public DubboBootstrap stop() throws IllegalStateException {
    destroy();
    return this;
  }

  /** The same as {@link #stop}. */
  public void destroy() {
    deployment.stop();
  }

  public boolean isRunning() {
    return deployment.isRunning();
  }

  /** The same as {@link #isRunning}. */
  public boolean isStarted() {
    return isRunning();
  }

  public ReferenceCache getCache() {
    return new CachedReferences(deployment);
  }
}
