package io.covey.bootstrap.internal.registries;

import io.covey.internal.setting.Setting;
import io.covey.registry.Registry;
import io.covey.registry.Registry.Category;
import io.covey.registry.Registry.Handle;
import io.covey.registry.Registry.Rule;
import io.covey.registry.internal.store.StoredRegistry;
import io.covey.registry.internal.tracking.CompositeHandle;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.URL;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The registry that holds an application's rules and start-up properties. */
public record ConfigCenter(Registry store, Executor notifications) {
  private static final Setting<Boolean> CHECK = Setting.flag("check", true);
  private static final Setting<Duration> TIMEOUT = Setting.millis("timeout", 30_000, 1);
  private static final Duration UNCHECKED_WAIT = Duration.ofSeconds(3);
  private static final Logger log = LoggerFactory.getLogger(ConfigCenter.class);

  /**
   * Reads an application's own file and the shared one, and returns those that exist, in that
   * order. With {@code check} off, a store that does not answer soon has none.
   */
  public List<Registry.Rule> readFiles(
      String application, String sharedFile, @Nullable String ownFile) {
    URL url = store.getUrl();
    boolean check = CHECK.from(url);
    Duration wait = check ? TIMEOUT.from(url) : UNCHECKED_WAIT;
    var files = new AtomicReferenceArray<Registry.@Nullable Rule>(2);
    var handles = new ArrayList<Registry.Handle>();
    if (store instanceof StoredRegistry own) {
      if (ownFile != null) {
        handles.add(own.watchFile(application, ownFile, file -> files.set(0, file)));
      }
      handles.add(own.watchFile(null, sharedFile, file -> files.set(1, file)));
    } else {
      handles.add(store.watchRule(sharedFile, file -> files.set(1, file)));
    }
    var watches = new CompositeHandle(handles);
    try {
      watches.established().get(wait.toMillis(), TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new ConfigurationException("Interrupted while reading " + sharedFile, e);
    } catch (ExecutionException | TimeoutException e) {
      Object reason =
          Objects.requireNonNullElse(e.getCause(), "no answer in " + wait.toMillis() + " ms");
      String problem =
          "Cannot read %s from the config centre at %s: %s"
              .formatted(sharedFile, url.getAddress(), reason);
      if (check) {
        throw new ConfigurationException(problem, e);
      }
      log.warn("{}. Going on with what was saved, if anything, because check is off", problem);
    } finally {
      watches.cancel();
    }
    return IntStream.range(0, files.length())
        .mapToObj(files::get)
        .filter(file -> file != null && file.text() != null && !file.text().isBlank())
        .toList();
  }

  /** Services and references wait for their rules, so an optional centre that is away has none. */
  private Registry.Handle watchRule(String key, Consumer<Registry.Rule> listener) {
    if (store.isAvailable() || CHECK.from(store.getUrl())) {
      return store.watchRule(key, listener);
    }
    CompletableFuture<Void> told =
        CompletableFuture.runAsync(
            () -> listener.accept(new Registry.Rule(key, null)), notifications);
    Registry.Handle later = store.watchRule(key, listener);
    return new Registry.Handle() {
      @Override
      public CompletableFuture<Void> established() {
        return told;
      }

      @Override
      public CompletableFuture<Void> cancel() {
        return later.cancel();
      }
    };
  }

  /** A view of a registry that has this centre's rules in place of its own. */
  Registry ruling(Registry registry) {
    if (registry.equals(store)) {
      return registry;
    }
    return new Registry() {
      @Override
      public URL getUrl() {
        return registry.getUrl();
      }

      @Override
      public boolean isAvailable() {
        return registry.isAvailable();
      }

      @Override
      public Handle register(URL url) {
        return registry.register(url);
      }

      @Override
      public Handle watch(URL consumer, Category category, Consumer<List<URL>> listener) {
        return registry.watch(consumer, category, listener);
      }

      @Override
      public Handle watchRule(String key, Consumer<Rule> listener) {
        return ConfigCenter.this.watchRule(key, listener);
      }

      @Override
      public void close() {
        registry.close();
      }
    };
  }
}
