package io.covey.spring;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.covey.rpc.ConfigurationException;
import io.covey.rpc.URL;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.curator.framework.CuratorFrameworkFactory;
import org.apache.curator.retry.RetryOneTime;
import org.apache.zookeeper.KeeperException;
import org.apache.zookeeper.server.ServerCnxnFactory;
import org.apache.zookeeper.server.ZooKeeperServer;
import org.assertj.core.api.AbstractStringAssert;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.springframework.context.support.GenericXmlApplicationContext;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.io.ByteArrayResource;
import org.springframework.core.io.Resource;
import org.springframework.util.FileSystemUtils;

/** Spring contexts made from XML fragments, and a ZooKeeper for them, for one test. */
final class Contexts implements AfterEachCallback {
  static final String APACHE = "http://dubbo.apache.org/schema/dubbo";
  static final String ALIBABA = "http://code.alibabatech.com/schema/dubbo";
  static final String APPLICATION =
      """
      <dubbo:application name="test"><dubbo:parameter key="host" value="127.0.0.1"/></dubbo:application>
      """;
  static final String REGISTRY = "<dubbo:registry address='zookeeper://${zk}' timeout='60000'/>";
  static final String CONSUMER = APPLICATION + REGISTRY;
  static final String STALL = "<bean id='stall' class='io.covey.spring.Shop$Stall'/>";
  static final String PROVIDER = CONSUMER + STALL + "<dubbo:protocol name='dubbo' port='0'/>";
  static final String SERVICE = "<dubbo:service interface='${shop}' ref='stall' timeout='60000'/>";
  static final String REFERENCE = "<dubbo:reference id='shop' interface='${shop}'/>";

  private final Deque<GenericXmlApplicationContext> contexts = new ArrayDeque<>();
  private Path directory;
  private ServerCnxnFactory zooKeeper;

  static String document(String namespace, String body) {
    return """
        <beans xmlns="http://www.springframework.org/schema/beans" xmlns:dubbo="%1$s"
            xmlns:context="http://www.springframework.org/schema/context"
            xmlns:p="http://www.springframework.org/schema/p"
            xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
            xsi:schemaLocation="%1$s %1$s/dubbo.xsd
              http://www.springframework.org/schema/beans
              http://www.springframework.org/schema/beans/spring-beans.xsd
              http://www.springframework.org/schema/context
              http://www.springframework.org/schema/context/spring-context.xsd">%2$s</beans>
        """
        .formatted(namespace, body);
  }

  static Resource file(String name, String namespace, String body) {
    return new ByteArrayResource(document(namespace, body).getBytes(UTF_8), name);
  }

  GenericXmlApplicationContext start(String body) {
    GenericXmlApplicationContext context = load(body);
    context.refresh();
    return context;
  }

  GenericXmlApplicationContext load(String body) {
    return load(file("test.xml", APACHE, body));
  }

  /** A context that is not started, in which ${zk} and ${shop} have values. */
  GenericXmlApplicationContext load(Resource... files) {
    var context = new GenericXmlApplicationContext();
    contexts.push(context);
    Map<String, Object> values = Map.of("zk", address(), "shop", Shop.class.getName());
    context.getEnvironment().getPropertySources().addFirst(new MapPropertySource("test", values));
    context.load(files);
    return context;
  }

  String address() {
    return "127.0.0.1:" + zooKeeper().getLocalPort();
  }

  void publish(String key, String text) throws Exception {
    write("/dubbo/config/dubbo/" + key, text);
  }

  void write(String path, String text) throws Exception {
    try (var client = CuratorFrameworkFactory.newClient(address(), new RetryOneTime(100))) {
      client.start();
      client.create().creatingParentsIfNeeded().forPath(path, text.getBytes(UTF_8));
    }
  }

  /** The message of the mistake that stops a context from starting. */
  static AbstractStringAssert<?> failureOf(GenericXmlApplicationContext context) {
    return failureOf(() -> context);
  }

  static AbstractStringAssert<?> failureOf(Supplier<GenericXmlApplicationContext> loading) {
    Throwable failure = catchThrowableOfType(RuntimeException.class, () -> loading.get().refresh());
    assertThat(failure).as("start-up's failure").isNotNull();
    while (!(failure instanceof ConfigurationException) && failure.getCause() != null) {
      failure = failure.getCause();
    }
    assertThat(failure).isInstanceOf(ConfigurationException.class);
    return assertThat(failure.getMessage());
  }

  /** What is registered for the shop as {@code providers} or {@code consumers}. */
  List<URL> registered(String category) {
    String path = "/dubbo/" + Shop.class.getName() + '/' + category;
    try {
      return zooKeeper().getZooKeeperServer().getZKDatabase().getChildren(path, null, null).stream()
          .map(name -> URL.valueOf(URLDecoder.decode(name, UTF_8)))
          .toList();
    } catch (KeeperException.NoNodeException e) {
      return List.of();
    }
  }

  private ServerCnxnFactory zooKeeper() {
    if (zooKeeper == null) {
      try {
        System.setProperty("zookeeper.forceSync", "no");
        directory = Files.createTempDirectory("covey-spring");
        zooKeeper =
            ServerCnxnFactory.createFactory(
                new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 100);
        zooKeeper.startup(new ZooKeeperServer(directory.toFile(), directory.toFile(), 3000));
      } catch (IOException | InterruptedException e) {
        throw new IllegalStateException(e);
      }
    }
    return zooKeeper;
  }

  @Override
  public void afterEach(ExtensionContext test) throws IOException {
    contexts.forEach(GenericXmlApplicationContext::close);
    if (zooKeeper != null) {
      zooKeeper.shutdown();
      FileSystemUtils.deleteRecursively(directory);
    }
  }
}
