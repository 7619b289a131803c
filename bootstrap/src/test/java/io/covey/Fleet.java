package io.covey;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.covey.rpc.URL;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.apache.curator.framework.CuratorFramework;
import org.apache.curator.framework.CuratorFrameworkFactory;
import org.apache.curator.retry.RetryOneTime;
import org.apache.curator.test.InstanceSpec;
import org.apache.curator.test.TestingServer;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** A ZooKeeper and applications on loopback, all stopped after each test. */
final class Fleet implements AfterEachCallback {
  static final String HOST = "127.0.0.1";

  /** How long anything may take on a busy machine. */
  static final Duration PATIENCE = Duration.ofSeconds(60);

  private static final String PROVIDERS = "/dubbo/" + Greeter.class.getName() + "/providers";

  private final Deque<AutoCloseable> owned = new ArrayDeque<>();
  private TestingServer zooKeeper;
  private CuratorFramework client;

  static ConditionFactory await() {
    return Awaitility.await().atMost(PATIENCE).pollInterval(Duration.ofMillis(10));
  }

  /** An application without a registry. */
  static Covey.Builder builder(String application) {
    return Covey.builder(application).host(HOST).port(0);
  }

  /** Closes it after the test, before all that was there earlier. */
  <T extends AutoCloseable> T own(T resource) {
    owned.push(resource);
    return resource;
  }

  /** The {@code host:port} of this test's ZooKeeper, which starts when first needed. */
  String zooKeeper() throws Exception {
    if (zooKeeper == null) {
      zooKeeper = newZooKeeper();
    }
    return zooKeeper.getConnectString();
  }

  TestingServer newZooKeeper() throws Exception {
    Map<String, Object> loopback = Map.of("clientPortAddress", HOST);
    var spec = new InstanceSpec(null, -1, -1, -1, true, -1, -1, -1, loopback, HOST);
    return own(new TestingServer(spec, true));
  }

  /** A {@code host:port} that refuses connections, and that nobody else can take meanwhile. */
  String deadAddress() throws IOException {
    Socket neverListening = own(new Socket());
    neverListening.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
    return HOST + ':' + neverListening.getLocalPort();
  }

  /** An application that uses this test's ZooKeeper. */
  Covey start(String application) throws Exception {
    return start(application, RegistryConfig.of("zookeeper://" + zooKeeper()));
  }

  Covey start(String application, RegistryConfig registry) {
    var patient = registry.parameter("timeout", String.valueOf(PATIENCE.toMillis()));
    return own(builder(application).registry(patient).build());
  }

  /** Starts a registered provider in an application of its own. */
  Covey provider(UnaryOperator<String> answer) throws Exception {
    Covey covey = start("provider");
    covey.service(Greeter.class, Greeter.of(answer)).export();
    return covey;
  }

  /** Starts a provider that no registry lists. */
  URL unlistedProvider(UnaryOperator<String> answer) {
    return unlisted(Greeter.class, Greeter.of(answer));
  }

  <T> URL unlisted(Class<T> type, T implementation) {
    Covey covey = own(builder("unlisted").build());
    return covey.service(type, implementation).export().urls().get(0);
  }

  /** Starts a provider that dies when its link is closed, and like a killed one stays listed. */
  Link mortalProvider(UnaryOperator<String> answer) throws Exception {
    URL url = unlistedProvider(answer);
    Link link = own(new Link(url.getPort()));
    list(url.withAddress(HOST, link.port()).toFullString());
    return link;
  }

  /** A reference in an application of its own, which waits long for an answer. */
  ReferenceBuilder<Greeter> reference() throws Exception {
    return reference(start("consumer"));
  }

  static ReferenceBuilder<Greeter> reference(Covey consumer) {
    return consumer.reference(Greeter.class).timeout(PATIENCE);
  }

  /** A reference to this provider alone, in an application of its own. */
  <T> ReferenceBuilder<T> direct(Class<T> type, URL provider) {
    return own(builder("consumer").build())
        .reference(type)
        .url(provider.getAddress())
        .timeout(PATIENCE);
  }

  /** Writes a provider's entry by hand. */
  void list(String entry) throws Exception {
    String node = PROVIDERS + '/' + URLEncoder.encode(entry, UTF_8);
    client().create().creatingParentsIfNeeded().forPath(node);
  }

  List<String> listed() throws Exception {
    return client().getChildren().forPath(PROVIDERS);
  }

  List<String> consumers() throws Exception {
    return client().getChildren().forPath(PROVIDERS.replace("providers", "consumers"));
  }

  private CuratorFramework client() throws Exception {
    if (client == null) {
      client = own(CuratorFrameworkFactory.newClient(zooKeeper(), new RetryOneTime(100)));
      client.start();
    }
    return client;
  }

  @Override
  public void afterEach(ExtensionContext context) throws Exception {
    while (!owned.isEmpty()) {
      owned.pop().close();
    }
  }
}
