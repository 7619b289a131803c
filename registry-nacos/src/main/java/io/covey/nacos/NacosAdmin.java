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
import java.util.stream.Stream;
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
  public void writeRule(String key, String text) {
    change(
        "write",
        key,
        Optional.of(text),
        () ->
            config
                .clients()
                .config()
                .publishConfig(Names.key(key), Names.RULES_GROUP, text, "yaml"));
  }

  @Override
  public boolean deleteRule(String key) {
    if (text(key).isEmpty()) {
      return false;
    }
    change(
        "delete",
        key,
        Optional.empty(),
        () -> config.clients().config().removeConfig(Names.key(key), Names.RULES_GROUP));
    return true;
  }

  /** Waits briefly for the change to show, so that the next command sees it. */
  private void change(String verb, String key, Optional<String> outcome, Request<Boolean> request) {
    if (!run(config, verb + ' ' + key, request)) {
      throw new ConfigurationException(
          "%s did not %s %s: %s"
              .formatted(config, verb, key, Diagnosis.ofWrite(outcome.orElse(""))));
    }
    long deadline = System.nanoTime() + VISIBLE_WITHIN.toNanos();
    while (!text(key).equals(outcome) && System.nanoTime() - deadline < 0) {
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
