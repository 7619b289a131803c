package io.covey.cluster.internal.directory;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.covey.internal.concurrent.Environment;
import io.covey.internal.text.Text;
import io.covey.registry.Registry;
import io.covey.rpc.URL;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * The groups and versions in which a registry lists an interface, for the message of a reference
 * that finds no provider. The registry is asked only when that message is needed, since watching
 * all groups can be costly. Thread-safe.
 */
public final class OtherVersions {
  private static final int MAX_NAMED = 5;
  private static final Duration FRESH_FOR = Duration.ofSeconds(10);

  private final URL consumer;
  private final Registry registry;
  private final Environment environment;
  private volatile List<String> found = List.of();

  @GuardedBy("this")
  private @Nullable CompletableFuture<Boolean> answer;

  @GuardedBy("this")
  private Registry.@Nullable Handle watch;

  @GuardedBy("this")
  private long askedNanos;

  @GuardedBy("this")
  private boolean closed;

  public OtherVersions(URL consumer, Registry registry, Environment environment) {
    this.consumer = consumer;
    this.registry = registry;
    this.environment = environment;
  }

  /** Asks the registry, unless it has just been asked. The answer says whether there are any. */
  public synchronized CompletableFuture<Boolean> lookUp() {
    long now = environment.clock().nanoTime();
    if (answer != null && (!answer.isDone() || now - askedNanos < FRESH_FOR.toNanos())) {
      return answer;
    } else if (closed || !registry.isAvailable()) {
      return CompletableFuture.completedFuture(false);
    }
    var asked = new CompletableFuture<Boolean>();
    answer = asked;
    askedNanos = now;
    environment.control().execute(() -> ask(asked));
    return asked;
  }

  private synchronized void ask(CompletableFuture<Boolean> asked) {
    if (closed) {
      asked.complete(false);
      return;
    }
    URL any = consumer.withParameters(Map.of("group", "*", "version", "*"));
    Registry.Handle once = registry.watch(any, Registry.Category.PROVIDERS, this::onListed);
    watch = once;
    once.established()
        .whenCompleteAsync(
            (done, refusal) -> {
              once.cancel();
              asked.complete(!found.isEmpty());
            },
            environment.control());
  }

  private void onListed(List<URL> providers) {
    found =
        providers.stream()
            .map(URL::getServiceKey)
            .distinct()
            .filter(key -> !key.equals(consumer.getServiceKey()))
            .sorted()
            .map(Text::printable)
            .toList();
  }

  /**
   * Reads as {@code ", only north/com.example.Shop:2.0"}, or is empty. It is what the last look-up
   * found, and starts the next.
   */
  public String hint() {
    lookUp();
    List<String> keys = found;
    return keys.isEmpty()
        ? ""
        : ", only "
            + String.join(", ", keys.subList(0, Math.min(keys.size(), MAX_NAMED)))
            + (keys.size() > MAX_NAMED ? " and " + (keys.size() - MAX_NAMED) + " more" : "");
  }

  public synchronized void close() {
    closed = true;
    if (watch != null) {
      watch.cancel();
    }
  }
}
