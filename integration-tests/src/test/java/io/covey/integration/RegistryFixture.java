package io.covey.integration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.covey.Covey;
import io.covey.internal.extension.Extensions;
import io.covey.interop.Shop;
import io.covey.registry.Registry;
import io.covey.registry.RegistryFactory;
import io.covey.rpc.URL;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/**
 * Applications and plain registry clients around a fresh registry.
 *
 * @param <S> the kind of server
 */
abstract class RegistryFixture<S extends RegistryServer> {
  static final Duration PATIENCE = Duration.ofSeconds(90);
  static final String SHOP = Shop.class.getName();

  S server;
  private final Deque<AutoCloseable> resources = new ArrayDeque<>();

  abstract S newServer() throws Exception;

  @BeforeEach
  void startServer() throws Exception {
    server = closing(newServer());
  }

  @AfterEach
  void closeEverything() throws Exception {
    for (AutoCloseable resource : resources) {
      resource.close();
    }
  }

  <T extends AutoCloseable> T closing(T resource) {
    resources.push(resource);
    return resource;
  }

  /** The settings are appended to the registry's address. */
  Covey application(String name, String settings) {
    return application(Covey.builder(name).registry(server.address() + settings));
  }

  Covey application(Covey.Builder builder) {
    return closing(builder.port(0).build());
  }

  /** Serves a shop that answers with this name, and returns its port. */
  static int serve(Covey covey, String name) {
    return new CoveyPeer(covey).export(name, Map.of());
  }

  /** Without retries or a check, so that a provider that is listed wrongly shows. */
  static Shop shop(Covey covey, String... settings) {
    var reference =
        covey
            .reference(Shop.class)
            .parameter("check", "false")
            .parameter("retries", "0")
            .parameter("timeout", "30000")
            .parameter("loadbalance", "random");
    for (String setting : settings) {
      String[] parts = setting.split("=", 2);
      reference.parameter(parts[0], parts[1]);
    }
    return reference.get();
  }

  static void awaitReaches(Shop shop, String... providers) {
    await()
        .atMost(PATIENCE)
        .ignoreExceptions()
        .untilAsserted(
            () ->
                assertThat(Stream.generate(shop::name).limit(200).distinct())
                    .containsExactlyInAnyOrder(providers));
  }

  Registry connect(String settings) {
    return connectTo(server.address() + settings);
  }

  Registry connectTo(String address) {
    ExecutorService notifications = Executors.newSingleThreadExecutor();
    closing(notifications::shutdownNow);
    var context =
        new RegistryFactory.Context() {
          @Override
          public Executor notifications() {
            return notifications;
          }

          @Override
          public CompletableFuture<List<URL>> servicesOf(URL service, String revision) {
            return new CompletableFuture<>();
          }
        };
    URL url = URL.valueOf(address);
    var factories = new Extensions(getClass().getClassLoader()).of(RegistryFactory.class);
    return closing(factories.get("protocol", url.getProtocol()).connect(url, context));
  }

  static URL provider(int port, String parameters) {
    return URL.valueOf("dubbo://127.0.0.1:" + port + "/demo.Outer$Greeter?" + parameters);
  }

  /** The states that a listener was given. */
  static final class Heard<T> implements Consumer<T> {
    final List<T> states = new CopyOnWriteArrayList<>();

    @Override
    public void accept(T state) {
      states.add(state);
    }

    void awaitLast(T expected) {
      eventually(() -> assertThat(states).last().isEqualTo(expected));
    }
  }

  /** Hears the sorted ports of the providers that are not disabled. */
  static Heard<List<Integer>> watchPorts(Registry registry, String parameters) {
    var heard = new Heard<List<Integer>>();
    established(
        registry.watch(
            URL.valueOf("consumer://127.0.0.1/demo.Outer$Greeter?" + parameters),
            Registry.Category.PROVIDERS,
            urls ->
                heard.accept(
                    urls.stream()
                        .filter(url -> !"false".equals(url.getParameter("enabled")))
                        .map(URL::getPort)
                        .sorted()
                        .toList())));
    return heard;
  }

  static Registry.Handle established(Registry.Handle handle) {
    assertThat(handle.established()).succeedsWithin(PATIENCE);
    return handle;
  }

  static void eventually(ThrowingRunnable assertion) {
    await().pollInSameThread().atMost(PATIENCE).untilAsserted(assertion);
  }
}
