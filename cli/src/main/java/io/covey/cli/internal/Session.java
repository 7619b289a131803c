package io.covey.cli.internal;

import io.covey.bootstrap.internal.addresses.RegistryAddresses;
import io.covey.bootstrap.internal.lifecycle.Application;
import io.covey.bootstrap.internal.parts.ApplicationParts;
import io.covey.bootstrap.internal.registries.RegistryUrls;
import io.covey.cluster.internal.explain.RouteExplainer;
import io.covey.cluster.internal.rule.RuleBook;
import io.covey.cluster.internal.rule.RuleKey;
import io.covey.internal.call.Futures;
import io.covey.internal.call.ServiceDescriptor;
import io.covey.registry.Registry;
import io.covey.registry.internal.store.RegistryAdmin;
import io.covey.registry.internal.store.StoredRegistry;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.GenericService;
import io.covey.rpc.Invoker;
import io.covey.rpc.URL;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** One command's Covey instance. It registers nothing, binds no port and saves no list. */
final class Session implements AutoCloseable {
  private static final long WAIT_SECONDS = 30;
  private static final Map<String, String> READ_ONLY =
      Map.of(
          "register",
          "false",
          "file.cache",
          "false",
          "check",
          "true",
          "subscribe",
          "true",
          "default",
          "true",
          "use.as.config.center",
          "true");

  final AttemptLog attempts = new AttemptLog();
  final ApplicationParts parts;
  private final Map<String, String> settings;
  private final Application application;

  Session(FleetOptions fleet) {
    this(fleet, new ConsumerOptions().settings());
  }

  Session(FleetOptions fleet, Map<String, String> settings) {
    this(fleet, settings, registryUrls(fleet));
  }

  /** For a call to a given address, which needs no registry. */
  static Session direct(FleetOptions fleet, Map<String, String> settings) {
    return new Session(fleet, settings, RegistryUrls.of(List.of(), List.of(), List.of()));
  }

  private Session(FleetOptions fleet, Map<String, String> settings, RegistryUrls registries) {
    this.settings = settings;
    var own = new HashMap<>(settings);
    own.putAll(fleet.tls());
    try {
      application =
          new Application(
              own,
              registries,
              List.of(),
              Session.class.getClassLoader(),
              name -> name.equals("attemptLog") ? attempts : null,
              List.of());
    } catch (ConfigurationException e) {
      // The advice in the full message is for applications, so only the problem is shown.
      Optional<String> problem = e.registryProblem();
      throw problem.isPresent() ? Exit.UNAVAILABLE.because(problem.get()) : e;
    }
    parts = application.parts();
  }

  private static RegistryUrls registryUrls(FleetOptions fleet) {
    if (fleet.registry().isEmpty()) {
      throw Exit.BAD_INPUT.because(
          "No registry; give --registry zookeeper://host:2181, or set COVEY_REGISTRY");
    }
    return RegistryUrls.of(
        ensemble("registry", fleet.registry()),
        fleet.configCenter().isEmpty()
            ? List.of()
            : ensemble("config centre", fleet.configCenter()),
        List.of());
  }

  private static List<URL> ensemble(String role, String address) {
    List<URL> urls = RegistryAddresses.parse(address, Map.of());
    if (urls.size() > 1 || !Set.of("zookeeper", "nacos").contains(urls.get(0).getProtocol())) {
      throw Exit.BAD_INPUT.because(
          "The "
              + role
              + " must be one ensemble, as in zookeeper://host1:2181,host2:2181 or nacos://host:8848");
    }
    return List.of(urls.get(0).withParameters(READ_ONLY));
  }

  /** The registry as consumers see it: with the rules of the config centre. */
  Registry registry() {
    return parts.registries().forSubscribing(null).get(0);
  }

  /** Asks the registry about its providers and consumers. */
  <T> T admin(Function<RegistryAdmin, T> step) {
    return ask(parts.registries().all().get(0), step);
  }

  /** Reads or writes where the rules are. */
  <T> T rules(Function<RegistryAdmin, T> step) {
    return ask(parts.registries().configCenter().orElseThrow().store(), step);
  }

  private static <T> T ask(Registry store, Function<RegistryAdmin, T> step) {
    try {
      return step.apply(((StoredRegistry) store).store().admin());
    } catch (ConfigurationException e) {
      throw Exit.UNAVAILABLE.because(e.getMessage());
    }
  }

  StoredRule read(RuleKey key) {
    return new StoredRule(key, rules(admin -> admin.readRule(key.toString())));
  }

  /**
   * A book that reads each rule when it first needs it. One that may not be read counts as none,
   * with a warning.
   */
  RuleBook ruleBook(Terminal terminal) {
    var texts = new HashMap<RuleKey, Optional<String>>();
    var urls = new HashMap<ServiceName, List<URL>>();
    return new RuleBook(
        key ->
            texts.computeIfAbsent(
                key, unused -> unlessRefused(() -> read(key).text(), Optional.empty(), terminal)),
        provider ->
            urls.computeIfAbsent(
                ServiceName.of(provider),
                service ->
                    unlessRefused(
                        () -> await(list(service.url(), Registry.Category.CONFIGURATORS)),
                        List.of(),
                        terminal)));
  }

  private static <T> T unlessRefused(Supplier<T> read, T otherwise, Terminal terminal) {
    try {
      return read.get();
    } catch (Exit.Failure e) {
      terminal.note("warning: going on without a rule: " + e.getMessage());
      return otherwise;
    }
  }

  /**
   * The consumers that have registered for a service, where {@code *} stands for any group or
   * version.
   */
  List<URL> consumers(ServiceName service) {
    return admin(admin -> admin.consumers(service.interfaceName())).stream()
        .filter(service::isWantedBy)
        .toList();
  }

  /** The providers of every interface, in all groups and versions. */
  Map<String, List<URL>> allProviders() {
    var lists = new TreeMap<String, CompletableFuture<List<URL>>>();
    for (String name : admin(RegistryAdmin::interfaces)) {
      lists.put(name, list(new ServiceName("*", name, "*").url(), Registry.Category.PROVIDERS));
    }
    var providers = new TreeMap<String, List<URL>>();
    lists.forEach((name, list) -> providers.put(name, await(list)));
    return providers;
  }

  List<URL> providers(URL consumer) {
    return await(list(consumer, Registry.Category.PROVIDERS));
  }

  /**
   * Like {@link #providers}, but fails if there are none. The message lists the interface's other
   * groups and versions.
   */
  List<URL> requireProviders(URL consumer) {
    List<URL> providers = providers(consumer);
    if (!providers.isEmpty()) {
      return providers;
    }
    String others =
        providers(new ServiceName("*", consumer.getServiceInterface(), "*").url()).stream()
            .map(URL::getServiceKey)
            .distinct()
            .collect(Collectors.joining(", "));
    throw Exit.NOT_FOUND.because(
        "No provider of "
            + consumer.getServiceKey()
            + (others.isEmpty()
                ? "; covey services lists what there is"
                : "; there are some of " + others));
  }

  private CompletableFuture<List<URL>> list(URL consumer, Registry.Category category) {
    var first = new CompletableFuture<List<URL>>();
    Comparator<URL> order =
        Comparator.comparing(URL::getServiceKey)
            .thenComparing(URL::getHost)
            .thenComparingInt(URL::getPort);
    // The watch ends with the session, so that later watches share what it has fetched.
    return registry()
        .watch(consumer, category, first::complete)
        .established()
        .thenApply(done -> first.join().stream().sorted(order).toList());
  }

  /** The URL of the consumer that the options describe. */
  URL consumer(ServiceName service) {
    return parts
        .urls()
        .consumer(ServiceDescriptor.generic(service.interfaceName()), settingsFor(service));
  }

  /** A reference whose attempts go into {@link #attempts}. */
  GenericService refer(ServiceName service) {
    Map<String, String> own = settingsFor(service);
    own.putAll(
        Map.of("check", "false", "register", "false", "reference.filter", AttemptFilter.NAME));
    return application.refer(ServiceDescriptor.generic(service.interfaceName()), own);
  }

  private Map<String, String> settingsFor(ServiceName service) {
    var own = new HashMap<>(settings);
    service.url().getParameters().forEach(own::put);
    return own;
  }

  /**
   * An explainer that has loaded its providers and rules. It lives until the session ends, so that
   * all explainers share one connection to each provider.
   */
  RouteExplainer explainer(URL consumer, Registry source) {
    var explainer = new RouteExplainer(consumer, source, parts.environment(), parts.protocol());
    await(explainer.loaded());
    return explainer;
  }

  private <T> T await(CompletableFuture<T> answer) {
    try {
      return answer.orTimeout(WAIT_SECONDS, TimeUnit.SECONDS).join();
    } catch (CompletionException e) {
      throw Exit.UNAVAILABLE.because(
          e.getCause() instanceof TimeoutException
              ? "The registry at %s did not answer in %d s"
                  .formatted(registry().getUrl().getAddress(), WAIT_SECONDS)
              : Futures.unwrap(e).getMessage());
    }
  }

  static List<String> addresses(List<? extends Invoker<?>> providers) {
    return providers.stream().map(provider -> provider.getUrl().getAddress()).toList();
  }

  @Override
  public void close() {
    application.close();
  }
}
