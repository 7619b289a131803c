package io.covey.spring.internal.model;

import static java.util.Objects.requireNonNull;

import io.covey.Covey;
import io.covey.ProtocolConfig;
import io.covey.RegistryConfig;
import io.covey.Telemetry;
import io.covey.extension.BeanLookup;
import io.covey.internal.setting.Setting;
import io.covey.registry.Registry;
import io.covey.rpc.ConfigurationException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** All that one context declares, resolved and checked, with defaults handed down. Thread-safe. */
public final class Configuration {
  public static final String NO_APPLICATION =
      "add <dubbo:application name=\"...\"/> to this context, or set dubbo.application.name";

  private static final Logger log = LoggerFactory.getLogger(Configuration.class);
  private static final Setting<Boolean> DEFAULT = Setting.flag("default", false);

  private final UnaryOperator<String> expressions;
  private final PropertyOverlay overlay;
  private final Set<String> ignored;
  private final Set<String> ignoredLater = ConcurrentHashMap.newKeySet();
  private final List<ConfigElement> written;
  private final List<ConfigElement> elements;
  private final @Nullable Configuration parent;
  private final ConfigElement application;
  private final List<Endpoint> services;
  private final List<Endpoint> references;

  /**
   * Resolves and checks the elements, without touching the network.
   *
   * @param expressions gives the values of placeholders and expressions in the declared elements
   * @param properties the strongest first
   * @param placeholders gives the values of placeholders in properties. It must evaluate no
   *     expression, because properties may come from a remote store
   * @param enclosing the configuration of a parent context, which is joined if no application is
   *     declared here, or the same one
   */
  public Configuration(
      List<ConfigElement> declared,
      UnaryOperator<String> expressions,
      List<Property> properties,
      UnaryOperator<String> placeholders,
      @Nullable Configuration enclosing) {
    this.expressions = expressions;
    overlay = new PropertyOverlay(properties, placeholders);
    // A file that is imported twice declares everything twice.
    written = declared.stream().distinct().map(e -> e.resolve(expressions)).toList();
    boolean hasApplication = written.stream().anyMatch(e -> e.kind() == Kind.APPLICATION);
    boolean repeatsParent = hasApplication && enclosing != null && enclosing.declaresAll(written);
    parent = hasApplication && !repeatsParent ? null : enclosing;
    elements =
        (parent == null ? overlay.complete(written) : written)
            .stream()
                .filter(e -> !repeatsParent || !requireNonNull(enclosing).hasMade(e))
                .map(this::overlaid)
                .toList();
    ignored = AttributeCheck.ignoredIn(elements);
    application = parent == null ? soleApplication(properties) : join(parent);
    Stream.of(Kind.REGISTRY, Kind.PROTOCOL, Kind.PROVIDER, Kind.CONSUMER)
        .forEach(this::requireUniqueIds);
    services = endpoints(Kind.SERVICE, Kind.PROVIDER);
    references = endpoints(Kind.REFERENCE, Kind.CONSUMER);
  }

  /** Whether the others describe no application, registry or port but those of this context. */
  private boolean declaresAll(List<ConfigElement> others) {
    return others.stream().filter(Configuration::shapesTheApplication).allMatch(this::hasMade);
  }

  /** Whether this context has set up the same already, so that a child must not do so again. */
  private boolean hasMade(ConfigElement other) {
    return (shapesTheApplication(other)
            || other.kind() == Kind.SERVICE
            || !other.children(Kind.SERVICE).isEmpty())
        && written.stream()
            .anyMatch(
                own ->
                    own.settings().equals(other.settings())
                        && Objects.equals(own.get("id"), other.get("id")));
  }

  private static boolean shapesTheApplication(ConfigElement element) {
    return switch (element.kind()) {
      case APPLICATION, REGISTRY, CONFIG_CENTER, PROTOCOL, SSL -> true;
      case PROVIDER ->
          ElementParameters.OF_A_PORT.stream().anyMatch(element.attributes()::containsKey);
      default -> false;
    };
  }

  private ConfigElement overlaid(ConfigElement resolved) {
    return overlay.apply(resolved).resolve(UnaryOperator.identity());
  }

  /** Logs the settings that were written but have no effect. */
  public void logIgnored() {
    logIgnored(ignored);
    List<String> unused = parent == null ? overlay.unused() : List.of();
    if (!unused.isEmpty()) {
      log.warn("These properties set nothing, unless a placeholder names them: {}", unused);
    }
  }

  private static void logIgnored(Collection<String> settings) {
    if (!settings.isEmpty()) {
      log.info("Ignoring settings that Covey does not have: {}", String.join(", ", settings));
    }
  }

  /**
   * A service or a reference that was not known when the context was configured.
   *
   * @param ownDefaults its provider or consumer, if that is not one of the context's
   */
  public Endpoint late(ConfigElement declared, @Nullable ConfigElement ownDefaults) {
    ConfigElement element = checkedLate(declared);
    Kind defaultsKind = element.kind() == Kind.SERVICE ? Kind.PROVIDER : Kind.CONSUMER;
    ConfigElement defaults =
        ownDefaults == null
            ? generalDefaults(defaultsKind, element.kind())
            : checkedLate(ownDefaults);
    return endpoint(element, defaultsKind, defaults);
  }

  /**
   * What {@link #references} will list, in the same order, as far as that is known without the
   * application. That is enough to tell their ids and types.
   */
  public static List<Endpoint> outlineReferences(
      List<ConfigElement> declared, UnaryOperator<String> expressions) {
    var unknown = new ConfigElement(Kind.APPLICATION, Map.of(), List.of(), "");
    var outlines = new ArrayList<Endpoint>();
    for (ConfigElement element :
        declared.stream().distinct().map(e -> e.resolve(expressions)).toList()) {
      if (element.kind() == Kind.REFERENCE) {
        outlines.add(new Endpoint(element, null, unknown, List.of()));
      }
      element
          .children(Kind.REFERENCE)
          .forEach(in -> outlines.add(new Endpoint(in, element, unknown, List.of())));
    }
    return outlines;
  }

  /** The application's elements of a kind that shapes it, such as its registries. */
  public List<ConfigElement> ofTheApplication(Kind kind) {
    return parent == null ? all(kind) : parent.ofTheApplication(kind);
  }

  public String applicationName() {
    return application.require("name");
  }

  /**
   * Gives the running application a registry or a protocol that it may not have started with, and
   * returns the id that chooses it.
   *
   * @param provider says what the protocol leaves unset, in place of the context's providers
   */
  public String add(Covey covey, ConfigElement declared, @Nullable ConfigElement provider) {
    ConfigElement element = checkedLate(declared);
    if (element.kind() == Kind.REGISTRY) {
      RegistryConfig registry = ApplicationPlan.registry(element);
      return ErrorLocator.run(List.of(element), () -> covey.add(registry));
    }
    ProtocolConfig port =
        ApplicationPlan.port(
            element,
            provider == null ? ofTheApplication(Kind.PROVIDER) : List.of(checkedLate(provider)));
    return ErrorLocator.run(List.of(element), () -> covey.add(port));
  }

  private ConfigElement checkedLate(ConfigElement declared) {
    ConfigElement element = overlaid(declared.resolve(expressions));
    logIgnored(
        AttributeCheck.ignoredIn(List.of(element)).stream()
            .filter(ignoredLater::add)
            .filter(name -> !ignored.contains(name))
            .toList());
    return element;
  }

  /** Whether it has no application of its own, and uses the enclosing context's. */
  public boolean joinsParent() {
    return parent != null;
  }

  public List<Endpoint> services() {
    return services;
  }

  public List<Endpoint> references() {
    return references;
  }

  /** Starts the application: connects to its registries. */
  public Covey start(ClassLoader classLoader, BeanLookup beans, List<Telemetry> telemetry) {
    return start(classLoader, beans, telemetry, /* registriesOptional= */ false);
  }

  /**
   * With {@code registriesOptional}, a registry or centre that does not set {@code check} has it
   * off.
   */
  public Covey start(
      ClassLoader classLoader,
      BeanLookup beans,
      List<Telemetry> telemetry,
      boolean registriesOptional) {
    return (registriesOptional ? plan().withOptionalRegistries() : plan())
        .start(classLoader, beans, telemetry);
  }

  /**
   * Reads the configuration centre's files, the strongest first, through the Covey that {@link
   * #start} returned.
   */
  public List<Registry.Rule> readCentreFiles(Covey covey) {
    return plan().readCentreFiles(covey);
  }

  private ApplicationPlan plan() {
    return new ApplicationPlan(
        application,
        all(Kind.SSL),
        all(Kind.REGISTRY),
        all(Kind.CONFIG_CENTER),
        all(Kind.METADATA_REPORT),
        all(Kind.PROTOCOL),
        all(Kind.PROVIDER));
  }

  private List<ConfigElement> all(Kind kind) {
    return elements.stream().filter(element -> element.kind() == kind).toList();
  }

  private ConfigElement soleApplication(List<Property> properties) {
    List<ConfigElement> applications = all(Kind.APPLICATION);
    if (applications.isEmpty()) {
      throw elements.isEmpty()
          ? new ConfigurationException("There is no application; " + NO_APPLICATION)
          : elements.get(0).error(NO_APPLICATION, null);
    }
    return ApplicationMergeMode.of(applications, properties);
  }

  private ConfigElement join(Configuration enclosing) {
    for (ConfigElement element : elements) {
      if (shapesTheApplication(element)) {
        throw element.error(
            "TLS, registries and ports belong in the context of " + enclosing.application, null);
      }
    }
    return enclosing.application;
  }

  private void requireUniqueIds(Kind kind) {
    var byId = new HashMap<String, ConfigElement>();
    for (ConfigElement element : all(kind)) {
      String id = element.get("id");
      ConfigElement other = id == null ? null : byId.putIfAbsent(id, element);
      if (other != null) {
        throw element.badValue("id", "one that is not taken by " + other);
      }
    }
  }

  private List<Endpoint> endpoints(Kind kind, Kind defaultsKind) {
    ConfigElement general = generalDefaults(defaultsKind, kind);
    var endpoints = new ArrayList<Endpoint>();
    for (ConfigElement element : elements) {
      if (element.kind() == kind) {
        endpoints.add(endpoint(element, defaultsKind, general));
      }
      element.children(kind).forEach(in -> endpoints.add(endpoint(in, defaultsKind, element)));
    }
    return List.copyOf(endpoints);
  }

  private Endpoint endpoint(
      ConfigElement element, Kind defaultsKind, @Nullable ConfigElement unlessNamed) {
    String id = element.get(defaultsKind.label());
    if (id == null) {
      return new Endpoint(element, unlessNamed, application, all(Kind.PROTOCOL));
    }
    var byId = new TreeMap<String, ConfigElement>();
    for (Configuration level = this; level != null; level = level.parent) {
      level.all(defaultsKind).stream()
          .filter(defaults -> defaults.get("id") != null)
          .forEach(defaults -> byId.putIfAbsent(defaults.require("id"), defaults));
    }
    if (!byId.containsKey(id)) {
      throw element.badValue(
          defaultsKind.label(),
          byId.isEmpty()
              ? "an id, but none is configured"
              : "one of " + String.join(", ", byId.keySet()));
    }
    return new Endpoint(element, byId.get(id), application, all(Kind.PROTOCOL));
  }

  /**
   * The provider or consumer element for the services or references that neither name one nor are
   * nested in one.
   */
  private @Nullable ConfigElement generalDefaults(Kind kind, Kind nested) {
    List<ConfigElement> candidates = all(kind).stream().filter(e -> e.get(DEFAULT)).toList();
    if (candidates.isEmpty()) {
      candidates =
          all(kind).stream()
              .filter(e -> e.get("default") == null && e.children(nested).isEmpty())
              .toList();
    }
    if (candidates.isEmpty()) {
      return parent == null ? null : parent.generalDefaults(kind, nested);
    }
    ConfigElement first = candidates.get(0);
    for (ConfigElement other : candidates) {
      if (other.get("id") == null
          && !ElementParameters.of(other).equals(ElementParameters.of(first))) {
        log.warn("{} is not the default, because {} comes first", other, first);
      }
    }
    return first;
  }
}
