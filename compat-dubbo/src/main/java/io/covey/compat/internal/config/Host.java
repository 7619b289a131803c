package io.covey.compat.internal.config;

import static java.util.Objects.requireNonNull;

import io.covey.Covey;
import io.covey.extension.BeanLookup;
import io.covey.internal.text.Text;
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
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.dubbo.config.AbstractConfig;
import org.apache.dubbo.config.ApplicationConfig;
import org.apache.dubbo.config.ConsumerConfig;
import org.apache.dubbo.config.ProtocolConfig;
import org.apache.dubbo.config.ProviderConfig;
import org.apache.dubbo.config.RegistryConfig;
import org.apache.dubbo.config.ServiceConfigBase;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.util.ClassUtils;

/**
 * The application in which a deployment's services and references run: that of a Spring context, or
 * else one that the first of them starts. Later ones may add registries and ports to it.
 * Thread-safe.
 */
final class Host {
  private static final Logger log = LoggerFactory.getLogger(Host.class);

  /** Dubbo's name for an application that has none. */
  private static final Property UNNAMED =
      new Property(
          "dubbo.application.name",
          "dubbo.application.name",
          "DEFAULT_DUBBO_APP",
          "the defaults",
          true);

  private final Runnable atShutdown;
  private final Deque<ConfigurableListableBeanFactory> contexts = new ConcurrentLinkedDeque<>();

  /**
   * For each kind, the first objects that a service or reference brought. Those that bring none get
   * them.
   */
  private final Map<Kind, List<? extends AbstractConfig>> firstBrought = new ConcurrentHashMap<>();

  private volatile @Nullable Own own;

  /** An application that was started here, and the objects that it was made of. */
  private record Own(
      RunningApplication application, List<AbstractConfig> parts, ShutdownHook hook) {}

  /** Where a service or reference runs. */
  record Place(Covey covey, Endpoint endpoint) {}

  Host(Runnable atShutdown) {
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
   * Starts the application if need be, and gives it what the service or reference brings.
   *
   * @param shared what the deployment has been given, other than services and references
   */
  Place placeFor(Needs needs, List<AbstractConfig> shared, UnaryOperator<ConfigElement> change) {
    RunningApplication application =
        own != null
            ? null
            : contexts.stream()
                .map(CoveyRegistrar::application)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    List<AbstractConfig> missed = shared;
    if (application == null) {
      Own started = startOnce(needs, shared);
      application = started.application();
      missed = shared.stream().filter(config -> !started.parts().contains(config)).toList();
    }
    Configuration configuration = application.configuration();
    ApplicationConfig named = needs.application();
    if (named != null
        && named.getName() != null
        && !named.getName().equals(configuration.applicationName())) {
      log.warn(
          "{} runs in the application {}, and not in {}",
          needs.config(),
          configuration.applicationName(),
          named.getName());
    }
    boolean service = needs.config() instanceof ServiceConfigBase;
    Class<? extends AbstractConfig> kindOfDefaults =
        service ? ProviderConfig.class : ConsumerConfig.class;
    AbstractConfig ownDefaults =
        needs.defaults() != null
            ? needs.defaults()
            : ofKind(missed, kindOfDefaults).stream().findFirst().orElse(null);
    ConfigElement defaults = ownDefaults == null ? null : ConfigElements.of(ownDefaults);
    var adder = new Adder(application, shared, missed, service ? defaults : null);
    ConfigElement element =
        adder.choose(
            ConfigElements.of(needs.config()),
            Kind.REGISTRY,
            RegistryConfig.class,
            needs.registries());
    if (service) {
      element = adder.choose(element, Kind.PROTOCOL, ProtocolConfig.class, needs.protocols());
    }
    return new Place(application.covey(), configuration.late(change.apply(element), defaults));
  }

  private static List<AbstractConfig> ofKind(
      List<AbstractConfig> configs, Class<? extends AbstractConfig> kind) {
    return configs.stream().filter(kind::isInstance).toList();
  }

  /** Adds one service's or reference's registries and protocols to the application. */
  private final class Adder {
    private final RunningApplication application;
    private final List<AbstractConfig> shared;
    private final List<AbstractConfig> missed;
    private final @Nullable ConfigElement provider;

    /** Takes the shared objects, and those of them that the application did not start with. */
    Adder(
        RunningApplication application,
        List<AbstractConfig> shared,
        List<AbstractConfig> missed,
        @Nullable ConfigElement provider) {
      this.application = application;
      this.shared = shared;
      this.missed = missed;
      this.provider = provider;
    }

    /** The element, set to use those that it brings, or else the deployment's. */
    ConfigElement choose(
        ConfigElement element,
        Kind kind,
        Class<? extends AbstractConfig> type,
        List<? extends AbstractConfig> brought) {
      List<? extends AbstractConfig> chosen =
          brought.isEmpty() ? insteadOfNone(element.get(kind.label()), kind, type) : brought;
      if (chosen.isEmpty()) {
        return element;
      }
      String ids =
          chosen.stream()
              .map(
                  config ->
                      application
                          .configuration()
                          .add(application.covey(), ConfigElements.of(config), provider))
              .collect(Collectors.joining(","));
      if (!isNone(chosen.get(0))) {
        firstBrought.putIfAbsent(kind, chosen);
      }
      return element.with(kind.label(), ids);
    }

    /** Empty if the application knows by itself which to use. */
    private List<? extends AbstractConfig> insteadOfNone(
        @Nullable String ids, Kind kind, Class<? extends AbstractConfig> type) {
      if (!ofKind(missed, type).isEmpty()) {
        return ofKind(shared, type).stream()
            .filter(
                config ->
                    ids == null
                        ? !Boolean.FALSE.equals(config.isDefault())
                        : Text.commaList(ids).contains(String.valueOf(config.getId())))
            .toList();
      }
      return ids == null && application.configuration().ofTheApplication(kind).isEmpty()
          ? firstBrought.getOrDefault(kind, List.of())
          : List.of();
    }
  }

  private static boolean isNone(AbstractConfig config) {
    return config instanceof RegistryConfig registry
        && RegistryConfig.NO_AVAILABLE.equalsIgnoreCase(registry.getAddress());
  }

  private synchronized Own startOnce(Needs needs, List<AbstractConfig> shared) {
    Own started = own;
    if (started == null) {
      var parts = new ArrayList<>(shared);
      if (ofKind(shared, ApplicationConfig.class).isEmpty() && needs.application() != null) {
        parts.add(needs.application());
      }
      // The first registry is the configuration centre too, so it has to be there from the start.
      if (ofKind(shared, RegistryConfig.class).isEmpty()) {
        needs.registries().stream().filter(registry -> !isNone(registry)).forEach(parts::add);
      }
      started =
          new Own(
              start(ConfigElements.ofAnApplication(parts)), parts, new ShutdownHook(atShutdown));
      own = started;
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
    Function<List<Property>, Configuration> configure =
        properties ->
            new Configuration(
                elements,
                UnaryOperator.identity(),
                Stream.concat(properties.stream(), Stream.of(UNNAMED)).toList(),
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

  /** Closes the application, if it was started here. */
  void close() {
    Own closing;
    synchronized (this) {
      closing = own;
      own = null;
      firstBrought.clear();
    }
    if (closing != null) {
      closing.hook().remove();
      closing.application().covey().close();
    }
  }
}
