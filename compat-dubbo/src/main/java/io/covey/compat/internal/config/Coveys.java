package io.covey.compat.internal.config;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.covey.Covey;
import io.covey.extension.BeanLookup;
import io.covey.spring.internal.beans.ContextBeanLookup;
import io.covey.spring.internal.beans.CoveyRegistrar;
import io.covey.spring.internal.beans.RunningApplication;
import io.covey.spring.internal.model.ConfigElement;
import io.covey.spring.internal.model.Configuration;
import io.covey.spring.internal.model.Endpoint;
import io.covey.spring.internal.model.Kind;
import io.covey.spring.internal.model.Property;
import io.covey.spring.internal.properties.PropertySources;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.dubbo.config.AbstractConfig;
import org.apache.dubbo.config.AbstractInterfaceConfig;
import org.apache.dubbo.config.ApplicationConfig;
import org.apache.dubbo.config.ProtocolConfig;
import org.apache.dubbo.config.ReferenceConfigBase;
import org.apache.dubbo.config.RegistryConfig;
import org.apache.dubbo.config.ServiceConfigBase;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.util.ClassUtils;

/**
 * The Covey instances of one deployment. On Dubbo each service and reference may bring registries
 * and protocols of its own at any time, but a Covey has those that it started with. So each runs in
 * the first instance that has what it needs, and another is started if there is none. Thread-safe.
 */
final class Coveys {
  /** Dubbo's name for an application that has none. */
  private static final String UNNAMED = "DEFAULT_DUBBO_APP";

  private final Runnable atShutdown;
  private final Deque<ConfigurableListableBeanFactory> contexts = new ConcurrentLinkedDeque<>();
  private final List<RunningApplication> own = new CopyOnWriteArrayList<>();

  /** What earlier services and references have brought, which later ones get if they bring none. */
  @GuardedBy("this")
  private final Set<AbstractConfig> brought = new LinkedHashSet<>();

  @GuardedBy("this")
  private @Nullable ShutdownHook hook;

  /** Where a service or reference runs. */
  record Place(Covey covey, Endpoint endpoint) {}

  Coveys(Runnable atShutdown) {
    this.atShutdown = atShutdown;
  }

  void join(ConfigurableListableBeanFactory context) {
    contexts.addFirst(context);
  }

  /** Returns whether it was the last. */
  boolean leave(ConfigurableListableBeanFactory context) {
    return contexts.remove(context) && contexts.isEmpty();
  }

  /**
   * Finds or starts an instance.
   *
   * @param given all that the deployment has been given
   */
  Place placeFor(
      Needs needs, Collection<AbstractConfig> given, UnaryOperator<ConfigElement> change) {
    RunningApplication ofSpring =
        contexts.stream()
            .map(CoveyRegistrar::application)
            .filter(Objects::nonNull)
            .findFirst()
            .orElse(null);
    List<AbstractConfig> shared = given.stream().filter(config -> !isEndpoint(config)).toList();
    synchronized (this) {
      var parts = new LinkedHashSet<>(shared);
      given.stream()
          .filter(Coveys::isEndpoint)
          .flatMap(config -> Needs.of((AbstractInterfaceConfig) config).parts())
          .forEach(parts::add);
      needs.parts().forEach(parts::add);
      List<AbstractConfig> inherited = ofSpring == null ? inherited(needs, parts) : List.of();
      parts.addAll(inherited);
      List<AbstractConfig> expected = Stream.concat(shared.stream(), inherited.stream()).toList();
      Place place =
          Stream.concat(Stream.ofNullable(ofSpring), own.stream())
              .filter(running -> offersDefaults(running.configuration(), needs, expected))
              .flatMap(running -> placeIn(running, needs, change).stream())
              .findFirst()
              .orElse(null);
      if (place == null) {
        place = placeIn(start(needs, parts, ofSpring), needs, change).orElseThrow();
      }
      for (AbstractConfig part : needs.parts().toList()) {
        remember(part);
      }
      return place;
    }
  }

  private static boolean isEndpoint(AbstractConfig config) {
    return config instanceof ServiceConfigBase || config instanceof ReferenceConfigBase;
  }

  @GuardedBy("this")
  private void remember(AbstractConfig part) {
    // An application may make a new object of the same settings for every reference.
    String settings = ConfigElements.of(part).settings();
    if (brought.stream().noneMatch(other -> ConfigElements.of(other).settings().equals(settings))) {
      brought.add(part);
    }
  }

  /** What others have brought, of the kinds that it needs and has none of. */
  @GuardedBy("this")
  private List<AbstractConfig> inherited(Needs needs, Set<AbstractConfig> parts) {
    List<AbstractConfig> earlier = List.copyOf(brought);
    return Stream.of(ApplicationConfig.class, RegistryConfig.class, ProtocolConfig.class)
        .filter(
            kind ->
                (kind != ProtocolConfig.class || needs.isService())
                    && parts.stream().noneMatch(kind::isInstance))
        .flatMap(
            kind ->
                earlier.stream()
                    .filter(kind::isInstance)
                    .limit(kind == RegistryConfig.class ? Long.MAX_VALUE : 1))
        .toList();
  }

  /** Whether the instance has the registries and protocols that count for one that names none. */
  private static boolean offersDefaults(
      Configuration running, Needs needs, List<AbstractConfig> expected) {
    return expected.stream()
        .filter(
            config ->
                (config instanceof RegistryConfig && needs.registries().isEmpty())
                    || (config instanceof ProtocolConfig
                        && needs.isService()
                        && needs.protocols().isEmpty()))
        .map(config -> running.inForce(ConfigElements.of(config)))
        .allMatch(
            wanted ->
                running.ofTheApplication(wanted.kind()).stream()
                    .anyMatch(each -> ConfigElements.standsFor(each, wanted)));
  }

  private static Optional<Place> placeIn(
      RunningApplication running, Needs needs, UnaryOperator<ConfigElement> change) {
    return needs
        .endpointIn(running.configuration(), change)
        .map(endpoint -> new Place(running.covey(), endpoint));
  }

  @GuardedBy("this")
  private RunningApplication start(
      Needs needs, Set<AbstractConfig> parts, @Nullable RunningApplication ofSpring) {
    ApplicationConfig application =
        needs.application() != null
            ? needs.application()
            : parts.stream()
                .filter(ApplicationConfig.class::isInstance)
                .map(ApplicationConfig.class::cast)
                .findFirst()
                .orElse(null);
    var elements =
        new ArrayList<>(
            ConfigElements.ofAnApplication(
                parts.stream()
                    .filter(part -> !(part instanceof ApplicationConfig) || part == application)
                    .toList()));
    if (ofSpring != null) {
      Stream.of(Kind.APPLICATION, Kind.REGISTRY, Kind.SSL, Kind.CONSUMER)
          .filter(kind -> elements.stream().noneMatch(element -> element.kind() == kind))
          .toList()
          .forEach(
              kind ->
                  ofSpring
                      .configuration()
                      .ofTheApplication(kind)
                      .forEach(element -> elements.add(element.withoutEndpoints())));
    }
    RunningApplication started = start(elements);
    own.add(started);
    if (hook == null) {
      hook = new ShutdownHook(atShutdown);
    }
    return started;
  }

  private RunningApplication start(List<ConfigElement> elements) {
    ConfigurableListableBeanFactory context = contexts.peekFirst();
    ConfigurableEnvironment environment =
        context == null
            ? new StandardEnvironment()
            : context.getBean(
                ConfigurableApplicationContext.ENVIRONMENT_BEAN_NAME,
                ConfigurableEnvironment.class);
    ClassLoader loader = requireNonNull(ClassUtils.getDefaultClassLoader());
    var sources = new PropertySources(environment, loader);
    var unnamed =
        new Property(
            "dubbo.application.name", "dubbo.application.name", UNNAMED, "the defaults", true);
    Function<List<Property>, Configuration> configure =
        properties ->
            new Configuration(
                elements,
                UnaryOperator.identity(),
                Stream.concat(properties.stream(), Stream.of(unnamed)).toList(),
                environment::resolveRequiredPlaceholders,
                null);
    BeanLookup beans = context == null ? name -> null : new ContextBeanLookup(context);
    RunningApplication started =
        RunningApplication.start(
            configure.apply(sources.local()),
            sources,
            configure,
            each -> each.start(loader, beans, List.of()));
    started.configuration().logIgnored();
    return started;
  }

  void stopServing() {
    own.forEach(running -> running.covey().stopServing());
  }

  /** Closes those that it has started, and forgets what they were made of. */
  void close() {
    List<RunningApplication> closing;
    synchronized (this) {
      closing = List.copyOf(own);
      own.clear();
      brought.clear();
      if (hook != null) {
        hook.remove();
        hook = null;
      }
    }
    closing.forEach(running -> running.covey().close());
  }
}
