package io.covey.zookeeper.internal.tree;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.covey.registry.internal.store.RegistryAdmin;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.URL;
import io.covey.zookeeper.internal.connection.Ensemble;
import io.covey.zookeeper.internal.connection.ZooKeeperConnection;
import java.net.URLDecoder;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.apache.zookeeper.KeeperException;
import org.apache.zookeeper.data.Stat;
import org.jspecify.annotations.Nullable;

/**
 * Runs each read or write once, on the caller's thread. Unlike the registry, it retries and
 * restores nothing.
 */
record ZooKeeperAdmin(ZooKeeperConnection connection, Layout layout) implements RegistryAdmin {
  @Override
  public List<String> interfaces() {
    var names = new TreeSet<>(children(Layout.below(layout.root(), "mapping")));
    for (String node : children(layout.root())) {
      String providers = Layout.below(layout.root(), node + "/providers");
      if (run(
          "read " + providers,
          () -> connection.client().checkExists().forPath(providers) != null,
          false)) {
        // Of the characters of a Java name, only $ and those beyond ASCII are encoded.
        names.add(node.matches("([^%]|%\\p{XDigit}{2})*+") ? URLDecoder.decode(node, UTF_8) : node);
      }
    }
    return List.copyOf(names);
  }

  @Override
  public List<URL> consumers(String interfaceName) {
    URL service = URL.of("consumer", "", 0, interfaceName, Map.of());
    return children(layout.folder(service, "consumers")).stream()
        .flatMap(ZooKeeperAdmin::entry)
        .toList();
  }

  private static Stream<URL> entry(String node) {
    try {
      return Stream.of(Layout.entry(node));
    } catch (IllegalArgumentException notAConsumer) {
      return Stream.empty();
    }
  }

  @Override
  public List<String> ruleKeys() {
    return children(layout.rules()).stream().sorted().toList();
  }

  @Override
  public Optional<byte[]> readRule(String key) {
    String path = layout.rule(key);
    return run(
        "read " + path,
        () ->
            Optional.of(
                Objects.requireNonNullElse(
                    connection.client().getData().forPath(path), new byte[0])),
        Optional.empty());
  }

  @Override
  public boolean replaceRule(String key, Optional<byte[]> expected, @Nullable String text) {
    String path = layout.rule(key);
    Callable<Boolean> write =
        () -> {
          try {
            return expected.isPresent() ? replace(path, expected.get(), text) : create(path, text);
          } catch (KeeperException.NodeExistsException
              | KeeperException.BadVersionException anotherWriterCameFirst) {
            return false;
          }
        };
    return run("write " + path, write, false);
  }

  private boolean create(String path, @Nullable String text) throws Exception {
    if (text == null) {
      return connection.client().checkExists().forPath(path) == null;
    }
    connection.client().create().creatingParentsIfNeeded().forPath(path, text.getBytes(UTF_8));
    return true;
  }

  private boolean replace(String path, byte[] expected, @Nullable String text) throws Exception {
    var found = new Stat();
    byte[] data = connection.client().getData().storingStatIn(found).forPath(path);
    if (!Arrays.equals(Objects.requireNonNullElse(data, new byte[0]), expected)) {
      return false;
    } else if (text == null) {
      connection.client().delete().withVersion(found.getVersion()).forPath(path);
    } else {
      connection
          .client()
          .setData()
          .withVersion(found.getVersion())
          .forPath(path, text.getBytes(UTF_8));
    }
    return true;
  }

  @Override
  public boolean deleteRule(String key) {
    String path = layout.rule(key);
    Callable<Boolean> delete =
        () -> {
          connection.client().delete().forPath(path);
          return true;
        };
    return run("delete " + path, delete, false);
  }

  private List<String> children(String path) {
    return run("read " + path, () -> connection.client().getChildren().forPath(path), List.of());
  }

  private <T> T run(String action, Callable<T> step, T ifMissing) {
    Ensemble ensemble = connection.ensemble();
    try {
      return step.call();
    } catch (KeeperException.NoNodeException missing) {
      return ifMissing;
    } catch (KeeperException.NoAuthException e) {
      throw new ConfigurationException(
          "%s refuses to %s: %s".formatted(ensemble, action, ensemble.whyUnauthorized()), e);
    } catch (Exception e) {
      if (e instanceof InterruptedException) {
        Thread.currentThread().interrupt();
      }
      throw new ConfigurationException(
          "%s failed to %s: %s".formatted(ensemble, action, e.getMessage()), e);
    }
  }
}
