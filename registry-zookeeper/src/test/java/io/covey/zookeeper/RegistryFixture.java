package io.covey.zookeeper;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.covey.internal.call.Futures;
import io.covey.internal.extension.Extensions;
import io.covey.registry.Registry;
import io.covey.registry.Registry.Category;
import io.covey.registry.Registry.Handle;
import io.covey.registry.RegistryFactory;
import io.covey.registry.internal.discovery.TwoLevelRegistry;
import io.covey.rpc.URL;
import io.covey.zookeeper.internal.tree.ZooKeeperStore;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.apache.curator.framework.CuratorFramework;
import org.apache.curator.framework.CuratorFrameworkFactory;
import org.apache.curator.retry.RetryNTimes;
import org.awaitility.Awaitility;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.AfterEach;

/** Registries under a root of the test's own, and a plain client to play everyone else. */
abstract class RegistryFixture {
  static final URL CONSUMER = consumer("");
  static final Duration PATIENCE = Duration.ofSeconds(60);

  final String root = "/root-" + UUID.randomUUID();
  final String providers = root + "/demo.Greeter/providers";
  final ExecutorService notifications =
      Executors.newSingleThreadExecutor(task -> new Thread(task, "notifications"));

  /** Plays the instances that are asked for their services. */
  volatile BiFunction<URL, String, CompletableFuture<List<URL>>> metadataService =
      (service, revision) -> new CompletableFuture<>();

  final RegistryFactory.Context context =
      new RegistryFactory.Context() {
        @Override
        public Executor notifications() {
          return notifications;
        }

        @Override
        public CompletableFuture<List<URL>> servicesOf(URL service, String revision) {
          return metadataService.apply(service, revision);
        }
      };
  final Warnings warnings = new Warnings();
  private final Deque<AutoCloseable> resources = new ArrayDeque<>();

  /** The states that a listener was given. */
  static final class Heard<S> implements Consumer<S> {
    final List<S> states = new CopyOnWriteArrayList<>();

    @Override
    public void accept(S state) {
      states.add(state);
    }

    S last() {
      return states.get(states.size() - 1);
    }

    void awaitLast(S expected) {
      eventually(() -> assertThat(states).last().isEqualTo(expected));
    }
  }

  @AfterEach
  void closeEverything() throws Exception {
    for (AutoCloseable resource : resources) {
      resource.close();
    }
    notifications.shutdownNow();
    warnings.close();
  }

  <T extends AutoCloseable> T closing(T resource) {
    resources.push(resource);
    return resource;
  }

  /** Connects as an application does, through the extension file. */
  Registry connect(String address, String settings) {
    var factories = new Extensions(getClass().getClassLoader()).of(RegistryFactory.class);
    return closing(factories.get("protocol", "zookeeper").connect(url(address, settings), context));
  }

  /** Connects with a period of its own between audits. */
  Registry connect(URL url, Duration auditPeriod) {
    return closing(new TwoLevelRegistry(url, ZooKeeperStore.connect(url, auditPeriod), context));
  }

  URL url(String address, String settings) {
    return URL.valueOf(
        "zookeeper://%s?group=%s&timeout=%d&%s"
            .formatted(address, root, PATIENCE.toMillis(), settings));
  }

  CuratorFramework plainClient(String address, String... logins) {
    var builder =
        CuratorFrameworkFactory.builder()
            .connectString(address)
            .ensembleTracker(false)
            .retryPolicy(new RetryNTimes(100, 100));
    for (String login : logins) {
      builder.authorization("digest", login.getBytes(UTF_8));
    }
    CuratorFramework client = closing(builder.build());
    client.start();
    return client;
  }

  static URL provider(int port, String parameters) {
    return URL.valueOf("dubbo://127.0.0.1:" + port + "/demo.Greeter?" + parameters);
  }

  static URL provider(int port) {
    return provider(port, "");
  }

  static URL consumer(String parameters) {
    return URL.valueOf("consumer://127.0.0.1/demo.Greeter?" + parameters);
  }

  static String name(URL url) {
    return URLEncoder.encode(url.toFullString(), UTF_8);
  }

  String node(URL provider) {
    return providers + '/' + name(provider);
  }

  static Heard<List<URL>> watch(Registry registry, URL consumer, Category category) {
    var heard = new Heard<List<URL>>();
    established(registry.watch(consumer, category, heard));
    return heard;
  }

  static Heard<List<URL>> watch(Registry registry) {
    return watch(registry, CONSUMER, Category.PROVIDERS);
  }

  static Handle established(Handle handle) {
    done(handle.established());
    return handle;
  }

  static void done(CompletableFuture<?> future) {
    assertThat(future).succeedsWithin(PATIENCE);
  }

  static Throwable failureOf(CompletableFuture<?> future) {
    eventually(() -> assertThat(future).isCompletedExceptionally());
    return future.handle((value, failure) -> Futures.unwrap(failure)).join();
  }

  static void eventually(ThrowingRunnable assertion) {
    Awaitility.await()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(10))
        .atMost(PATIENCE)
        .untilAsserted(assertion);
  }
}
