package io.covey.registry.internal.saved;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.covey.registry.Registry;
import io.covey.registry.RegistryFactory;
import io.covey.registry.internal.Levels;
import io.covey.registry.internal.discovery.TwoLevelRegistry;
import io.covey.registry.internal.saved.SavedFile.Entry;
import io.covey.registry.internal.store.MetadataReport;
import io.covey.registry.internal.store.RegistryStore;
import io.covey.registry.internal.store.StoredRegistry;
import io.covey.rpc.URL;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Saves the lists and rules that watches deliver. A watch that has not had its first answer when
 * the registry cannot be reached gets the saved ones first.
 */
public final class SavingRegistry implements StoredRegistry {
  private final TwoLevelRegistry live;
  private final String identity;
  private final SavedState saved;
  private final Executor notifications;

  @GuardedBy("unanswered")
  private final Set<Start> unanswered = new LinkedHashSet<>();

  private SavingRegistry(
      TwoLevelRegistry live, String identity, SavedState saved, Executor notifications) {
    this.live = live;
    this.identity = identity;
    this.saved = saved;
    this.notifications = notifications;
  }

  /**
   * Checks the settings before it connects. Returns the plain registry if saving is off.
   *
   * @param identity tells this registry from others. It is part of each key, since several
   *     registries may be given one file
   */
  public static Registry around(
      URL url, String identity, RegistryFactory.Context context, Supplier<RegistryStore> connect) {
    Optional<SavedFile> file = SavedFile.of(url, identity);
    Levels.check(url);
    var live = new TwoLevelRegistry(url, connect.get(), context);
    if (file.isEmpty()) {
      return live;
    }
    var saving =
        new SavingRegistry(live, identity, new SavedState(file.get()), context.notifications());
    live.store().whenUnavailable(saving::replayUnanswered);
    return saving;
  }

  @Override
  public Handle watch(URL consumer, Category category, Consumer<List<URL>> listener) {
    // A provider gets no saved rules. It cannot register during an outage anyway, and must use the
    // live rules when it does.
    if ("provider".equals(consumer.getParameter("side"))) {
      return live.watch(consumer, category, listener);
    }
    String key = key(consumer, category);
    Consumer<List<URL>> saving =
        urls -> {
          // An empty list of rules is saved. An empty list of providers is not, because the
          // registry may have lost its data.
          if (!urls.isEmpty() || category != Category.PROVIDERS) {
            saved.put(key, new Entry(urls, null));
          }
          listener.accept(urls);
        };
    return start(
        key, entry -> listener.accept(entry.urls()), () -> live.watch(consumer, category, saving));
  }

  private String key(URL consumer, Category category) {
    String key =
        String.join(
            " ", identity, category.name().toLowerCase(Locale.ROOT), consumer.getServiceKey());
    if (category != Category.PROVIDERS) {
      return key;
    }
    Levels levels = Levels.of(Levels.MIGRATION, consumer, getUrl());
    String sought = levels.name().toLowerCase(Locale.ROOT);
    return String.join(" ", key, sought, String.join(",", Levels.providedBy(consumer))).strip();
  }

  @Override
  public Handle watchRule(String name, Consumer<Rule> listener) {
    return watchText(
        "rule " + name,
        store().placeOfRule(name),
        listener,
        saving -> live.watchRule(name, saving));
  }

  @Override
  public Handle watchFile(@Nullable String application, String name, Consumer<Rule> listener) {
    // The format keeps the shared file among the rules.
    String what = application == null ? "rule " + name : "file " + application + ' ' + name;
    return watchText(what, name, listener, saving -> live.watchFile(application, name, saving));
  }

  private Handle watchText(
      String what, String place, Consumer<Rule> listener, Function<Consumer<Rule>, Handle> watch) {
    String key = identity + ' ' + what;
    Consumer<Rule> saving =
        rule -> {
          saved.put(key, new Entry(List.of(), rule.text()));
          listener.accept(rule);
        };
    return start(
        key, entry -> listener.accept(new Rule(place, entry.text())), () -> watch.apply(saving));
  }

  @Override
  public RegistryStore store() {
    return live.store();
  }

  @Override
  public void alsoUse(MetadataReport report) {
    live.alsoUse(report);
  }

  private Handle start(String key, Consumer<Entry> replay, Supplier<Handle> watch) {
    var start = new Start(key, replay);
    // The saved state is queued before the watch starts, so that it comes first.
    boolean waitsForAnswer = live.isAvailable();
    if (!waitsForAnswer) {
      start.replay();
    }
    Handle later = watch.get();
    if (waitsForAnswer) {
      synchronized (unanswered) {
        unanswered.add(start);
      }
    }
    later
        .established()
        .whenComplete(
            (done, failure) -> {
              synchronized (unanswered) {
                unanswered.remove(start);
              }
              start.answered(failure);
            });
    replayUnanswered();
    return new Handle() {
      @Override
      public CompletableFuture<Void> established() {
        return start.established.copy();
      }

      @Override
      public CompletableFuture<Void> cancel() {
        return later.cancel();
      }
    };
  }

  private void replayUnanswered() {
    if (live.isAvailable()) {
      return;
    }
    List<Start> waiting;
    synchronized (unanswered) {
      waiting = List.copyOf(unanswered);
      unanswered.clear();
    }
    waiting.forEach(Start::replay);
  }

  /** A watch until its first state, whether that is a live or a saved one. */
  private final class Start {
    final CompletableFuture<Void> established = new CompletableFuture<>();

    private final String key;
    private final Consumer<Entry> listener;

    Start(String key, Consumer<Entry> listener) {
      this.key = key;
      this.listener = listener;
    }

    void answered(@Nullable Throwable failure) {
      if (failure == null) {
        established.complete(null);
      } else {
        established.completeExceptionally(failure);
      }
    }

    /** Notifications come one at a time, so a saved state never follows a live one. */
    void replay() {
      Entry entry = saved.get(key);
      if (entry != null) {
        Runnable delivery =
            () -> {
              if (!established.isDone()) {
                listener.accept(entry);
              }
            };
        CompletableFuture.runAsync(delivery, notifications)
            .whenComplete((done, failure) -> answered(failure));
      }
    }
  }

  @Override
  public URL getUrl() {
    return live.getUrl();
  }

  @Override
  public boolean isAvailable() {
    return live.isAvailable();
  }

  @Override
  public Handle register(URL url) {
    return live.register(url);
  }

  @Override
  public void close() {
    live.close();
    saved.close();
  }
}
