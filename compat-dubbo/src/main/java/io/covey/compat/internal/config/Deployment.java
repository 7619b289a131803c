package io.covey.compat.internal.config;

import static java.util.Objects.requireNonNull;

import io.covey.Covey;
import io.covey.ExportedService;
import io.covey.spring.internal.model.Endpoint;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.concurrent.CountDownLatch;
import org.apache.dubbo.config.AbstractConfig;
import org.apache.dubbo.config.ReferenceConfigBase;
import org.apache.dubbo.config.ServiceConfigBase;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.util.ClassUtils;

/**
 * What a {@code DubboBootstrap} has been given, and the services and references that run for it.
 * Thread-safe. It calls Spring without holding its lock, as Spring calls it while holding its own.
 */
public final class Deployment {
  private final Host host = new Host(this::stop);
  private final Set<AbstractConfig> given = new CopyOnWriteArraySet<>();
  private final Map<ServiceConfigBase<?>, ExportedService> exports = new ConcurrentHashMap<>();
  private final Map<ReferenceConfigBase<?>, MadeReference> made =
      Collections.synchronizedMap(new LinkedHashMap<>());
  private volatile CountDownLatch stopped = new CountDownLatch(0);

  private record MadeReference(Object proxy, Covey covey) {}

  Deployment() {}

  void add(AbstractConfig config) {
    given.add(config);
  }

  boolean has(AbstractConfig config) {
    return given.contains(config);
  }

  /** Lets services and references run in the application of a Spring context. */
  public void join(ConfigurableListableBeanFactory context) {
    host.join(context);
  }

  /** What was started beside the contexts ends with the last of them. */
  public void leave(ConfigurableListableBeanFactory context) {
    if (host.leave(context)) {
      stop();
    }
  }

  /**
   * If a service or reference cannot start, and nothing was running before, nothing is left
   * running.
   */
  public void start() {
    boolean first = !isRunning() && exports.isEmpty() && made.isEmpty();
    if (!isRunning()) {
      stopped = new CountDownLatch(1);
    }
    try {
      for (AbstractConfig config : given) {
        if (config instanceof ServiceConfigBase<?> service && !service.isUnexported()) {
          export(service);
        }
      }
      for (AbstractConfig config : given) {
        if (config instanceof ReferenceConfigBase<?> reference
            && !Boolean.FALSE.equals(reference.isInit())) {
          reference.get();
        }
      }
    } catch (RuntimeException e) {
      if (first) {
        stop();
      }
      throw e;
    }
  }

  public void export(ServiceConfigBase<?> service) {
    if (exports(service)) {
      return;
    }
    Object implementation = service.getRef();
    Host.Place place =
        host.placeFor(
            Needs.of(service),
            shared(),
            element ->
                element.with(
                    "ref", implementation == null ? "" : implementation.getClass().getName()));
    Endpoint endpoint = place.endpoint();
    endpoint.element().require("ref");
    Class<?> type =
        implementation instanceof io.covey.rpc.GenericService
            ? io.covey.rpc.GenericService.class
            : typeOf(service.getInterfaceClass(), place);
    synchronized (service) {
      if (endpoint.isExported() && !exports(service)) {
        ExportedService exported =
            endpoint.prepareExport(place.covey(), type, requireNonNull(implementation)).get();
        try {
          exported.register();
        } catch (RuntimeException e) {
          exported.close();
          throw e;
        }
        exports.put(service, exported);
      }
    }
  }

  public boolean exports(ServiceConfigBase<?> service) {
    return exports.containsKey(service);
  }

  /** Returns whether it had been exported. */
  public boolean unexport(ServiceConfigBase<?> service) {
    ExportedService exported = exports.remove(service);
    if (exported != null) {
      exported.close();
    }
    return exported != null;
  }

  /** The reference that it describes, which is made once. */
  @SuppressWarnings("unchecked") // T is the interface that it names.
  public <T> T refer(ReferenceConfigBase<T> config, boolean check) {
    Host.Place place =
        host.placeFor(
            Needs.of(config),
            shared(),
            element -> check ? element : element.with("check", "false"));
    synchronized (config) {
      MadeReference reference = made.get(config);
      if (reference == null) {
        Class<?> type =
            typeOf(place.endpoint().isGeneric() ? null : config.getInterfaceClass(), place);
        reference =
            new MadeReference(
                CallbackObjects.during(
                    config.getMethods(), () -> place.endpoint().refer(place.covey(), type)),
                place.covey());
        made.put(config, reference);
      }
      return (T) reference.proxy();
    }
  }

  private List<AbstractConfig> shared() {
    return given.stream()
        .filter(
            config ->
                !(config instanceof ServiceConfigBase || config instanceof ReferenceConfigBase))
        .toList();
  }

  private static Class<?> typeOf(@Nullable Class<?> given, Host.Place place) {
    return given == null
        ? place.endpoint().loadInterface(requireNonNull(ClassUtils.getDefaultClassLoader()))
        : given;
  }

  public void close(ReferenceConfigBase<?> config) {
    given.remove(config);
    MadeReference reference = made.remove(config);
    if (reference != null) {
      reference.covey().closeReference(reference.proxy());
    }
  }

  /** Those that have been made, the oldest first. */
  List<ReferenceConfigBase<?>> references() {
    return List.copyOf(made.keySet());
  }

  public boolean isRunning() {
    return stopped.getCount() > 0;
  }

  public void await() {
    try {
      stopped.await();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Closing its own application stops all services together, and lets their calls end. */
  public void stop() {
    host.close();
    exports.keySet().forEach(ServiceConfigBase::unexport);
    references().forEach(ReferenceConfigBase::destroy);
    given.clear();
    Deployments.stopped(this);
    stopped.countDown();
  }
}
