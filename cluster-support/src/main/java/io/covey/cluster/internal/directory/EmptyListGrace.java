package io.covey.cluster.internal.directory;

import io.covey.internal.concurrent.Clock;
import io.covey.internal.concurrent.Environment;
import io.covey.internal.setting.Setting;
import io.covey.rpc.URL;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Doubts a registry that suddenly lists nobody, as one does that has lost its data: for a limited
 * time, providers stay for as long as they are connected. Used on the control executor only.
 */
final class EmptyListGrace {
  static final Setting<Duration> TIME = Setting.millis("empty.protection", 60_000, 0);

  private static final Logger log = LoggerFactory.getLogger(RegistryDirectory.class);
  private static final Duration RECHECK = Duration.ofSeconds(1);

  private final String service;
  private final Duration time;
  private final Environment environment;
  private final Runnable recheck;
  private Clock.@Nullable Timer timer;
  private long endNanos;
  private boolean begun;
  private boolean warned;

  EmptyListGrace(URL consumer, URL registry, Environment environment, Runnable recheck) {
    this.service = consumer.getServiceKey();
    this.time = TIME.from(consumer.getParameter(TIME.name()) == null ? registry : consumer);
    this.environment = environment;
    this.recheck = recheck;
  }

  /**
   * The providers to use: those listed, and if none of these is enabled, others that are still
   * connected.
   */
  List<URL> apply(List<URL> listed, Supplier<List<URL>> connected) {
    cancel();
    if (!listed.stream().allMatch(url -> "false".equals(url.getParameter("enabled")))) {
      begun = false;
      warned = false;
      return listed;
    }
    long now = environment.clock().nanoTime();
    endNanos = begun ? endNanos : now + time.toNanos();
    Set<String> disabled = listed.stream().map(URL::getAddress).collect(Collectors.toSet());
    List<URL> kept =
        endNanos - now > 0
            ? connected.get().stream().filter(url -> !disabled.contains(url.getAddress())).toList()
            : List.of();
    if (!kept.isEmpty()) {
      // A provider that stops cleanly says so just after it has unregistered, which deserves no
      // warning.
      if (!warned && now - (endNanos - time.toNanos()) >= RECHECK.toNanos()) {
        warned = true;
        log.warn(
            "The registry lists no provider of {}; keeping {} that are connected for up to {} ms",
            service,
            kept.size(),
            time.toMillis());
      }
      timer = environment.clock().schedule(() -> environment.control().execute(recheck), RECHECK);
    }
    begun = true;
    return Stream.concat(listed.stream(), kept.stream()).toList();
  }

  void cancel() {
    if (timer != null) {
      timer.cancel();
      timer = null;
    }
  }
}
