package io.covey.nacos;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.alibaba.nacos.api.exception.NacosException;
import io.covey.registry.internal.store.RegistryAdmin;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.URL;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeSet;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs each read or write once, on the caller's thread. Unlike the registry, it restores nothing.
 */
record NacosAdmin(NacosConnection main, NacosConnection config, String group)
    implements RegistryAdmin {
  private static final Logger log = LoggerFactory.getLogger(NacosAdmin.class);
  private static final Duration VISIBLE_WITHIN = Duration.ofSeconds(3);
  private static final Duration POLL = Duration.ofMillis(50);
  private static final Duration BETWEEN_WRITES = Duration.ofMillis(250);

  private interface Request<T> {
    T run() throws NacosException;
  }

  @Override
  public List<String> interfaces() {
    var names = new TreeSet<String>();
    serviceNames().stream()
        .map(name -> Names.interfaceIn(name, Names.PROVIDERS))
        .filter(Objects::nonNull)
        .forEach(names::add);
    try {
      main.http().keys(Names.MAPPING_GROUP).stream().map(Names::fromKey).forEach(names::add);
    } catch (IOException e) {
      log.warn(
          "Services that are registered only at the application level are left out, because {} does not list its mappings: {}",
          main,
          e.getMessage());
    }
    return List.copyOf(names);
  }

  private List<String> serviceNames() {
    return run(main, "list its services", () -> main.clients().serviceNames(group));
  }

  @Override
  public List<URL> consumers(String interfaceName) {
    return serviceNames().stream()
        .filter(name -> interfaceName.equals(Names.interfaceIn(name, Names.CONSUMERS)))
        .flatMap(
            name ->
                run(
                    main,
                    "read " + name,
                    () -> main.clients().naming().getAllInstances(name, group, false))
                    .stream())
        .map(Listed::of)
        .flatMap(NacosAdmin::entry)
        .toList();
  }

  private static Stream<URL> entry(Listed item) {
    try {
      return Stream.of(item.toEntry());
    } catch (IllegalArgumentException notAConsumer) {
      return Stream.empty();
    }
  }

  @Override
  public List<String> ruleKeys() {
    try {
      return config.http().keys(Names.RULES_GROUP).stream().map(Names::fromKey).sorted().toList();
    } catch (IOException e) {
      throw new ConfigurationException(
          "%s does not list its rules: %s".formatted(config, e.getMessage()), e);
    }
  }

  @Override
  public Optional<byte[]> readRule(String key) {
    return text(key).map(text -> text.getBytes(UTF_8));
  }

  private Optional<String> text(String key) {
    String dataId = Names.key(key);
    return Names.isLegal(dataId)
        ? run(
            config,
            "read " + key,
            () -> Optional.ofNullable(config.clients().readOnce(Names.RULES_GROUP, dataId)))
        : Optional.empty();
  }

  @Override
  public boolean replaceRule(String key, Optional<byte[]> expected, @Nullable String text) {
    Optional<String> before = expected.map(data -> new String(data, UTF_8));
    if (text == null) {
      // Nacos has no conditional delete, so a write between these two steps is lost.
      return text(key).equals(before) && (before.isEmpty() || deleteRule(key));
    }
    Request<Boolean> write =
        () ->
            config
                .clients()
                .config()
                .publishConfigCas(
                    Names.key(key),
                    Names.RULES_GROUP,
                    text,
                    OwnText.digestOf(before.orElse(null)),
                    "yaml");
    // The client says only false, be it for a conflict, a refusal or its own limit on writes.
    long deadline = System.nanoTime() + VISIBLE_WITHIN.toNanos();
    while (!run(config, "write " + key, write)) {
      LockSupport.parkNanos(BETWEEN_WRITES.toNanos());
      if (!text(key).equals(before)) {
        return false;
      } else if (System.nanoTime() - deadline > 0) {
        throw refused("write", key, text);
      }
    }
    awaitChange(key, found -> !found.equals(before) || found.equals(Optional.of(text)));
    return true;
  }

  @Override
  public boolean deleteRule(String key) {
    if (text(key).isEmpty()) {
      return false;
    }
    if (!run(
        config,
        "delete " + key,
        () -> config.clients().config().removeConfig(Names.key(key), Names.RULES_GROUP))) {
      throw refused("delete", key, "");
    }
    awaitChange(key, Optional::isEmpty);
    return true;
  }

  private ConfigurationException refused(String verb, String key, String text) {
    return new ConfigurationException(
        "%s did not %s %s: %s".formatted(config, verb, key, Diagnosis.ofWrite(text)));
  }

  /** Waits briefly for the change to show, so that the next command sees it. */
  private void awaitChange(String key, Predicate<Optional<String>> shows) {
    long deadline = System.nanoTime() + VISIBLE_WITHIN.toNanos();
    while (!shows.test(text(key)) && System.nanoTime() - deadline < 0) {
      LockSupport.parkNanos(POLL.toNanos());
    }
  }

  private static <T> T run(NacosConnection connection, String action, Request<T> request) {
    try {
      return request.run();
    } catch (NacosException e) {
      throw connection.refusal(action, e);
    }
  }
}
