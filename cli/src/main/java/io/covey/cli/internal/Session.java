package io.covey.cli.internal;

import io.covey.bootstrap.internal.addresses.RegistryAddresses;
import io.covey.bootstrap.internal.lifecycle.Application;
import io.covey.bootstrap.internal.parts.ApplicationParts;
import io.covey.bootstrap.internal.registries.RegistryUrls;
import io.covey.cluster.internal.explain.RouteExplainer;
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
          "true");

  final AttemptLog attempts = new AttemptLog();
  final ApplicationParts parts;
  final Registry registry;
  private final Map<String, String> settings;
  private final Application application;

  Session(String address) {
    this(address, new ConsumerOptions().settings());
  }

  Session(String address, Map<String, String> settings) {
    if (address.isEmpty()) {
      throw Exit.BAD_INPUT.because(
          "No registry; give --registry zookeeper://host:2181, or set COVEY_REGISTRY");
    }
    List<URL> urls = RegistryAddresses.parse(address, Map.of());
    if (urls.size() > 1 || !Set.of("zookeeper", "nacos").contains(urls.get(0).getProtocol())) {
      throw Exit.BAD_INPUT.because(
          "The registry must be one ensemble, as in zookeeper://host1:2181,host2:2181 or nacos://host:8848");
    }
    this.settings = settings;
    try {
      application =
          new Application(
              settings,
              RegistryUrls.of(List.of(urls.get(0).withParameters(READ_ONLY)), List.of(), List.of()),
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
    registry = parts.registries().forSubscribing(null).get(0);
  }

  <T> T admin(Function<RegistryAdmin, T> step) {
    try {
      return step.apply(((StoredRegistry) registry).store().admin());
    } catch (ConfigurationException e) {
      throw Exit.UNAVAILABLE.because(e.getMessage());
    }
  }

  /** The providers of every interface, in all groups and versions. */
  Map<String, List<URL>> allProviders() {
    var lists = new TreeMap<String, CompletableFuture<List<URL>>>();
    for (String name : admin(RegistryAdmin::interfaces)) {
      lists.put(name, list(new ServiceName("*", name, "*").url()));
    }
    var providers = new TreeMap<String, List<URL>>();
    lists.forEach((name, list) -> providers.put(name, await(list)));
    return providers;
  }

  List<URL> providers(URL consumer) {
    return await(list(consumer));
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

  private CompletableFuture<List<URL>> list(URL consumer) {
    var first = new CompletableFuture<List<URL>>();
    Comparator<URL> order =
        Comparator.comparing(URL::getServiceKey)
            .thenComparing(URL::getHost)
            .thenComparingInt(URL::getPort);
    // The watch ends with the session, so that later watches share what it has fetched.
    return registry
        .watch(consumer, Registry.Category.PROVIDERS, first::complete)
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
                  .formatted(registry.getUrl().getAddress(), WAIT_SECONDS)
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
