package io.covey.registry.internal.discovery;

import static java.util.Objects.requireNonNull;

import io.covey.internal.call.Futures;
import io.covey.internal.text.Text;
import io.covey.registry.Registry.Handle;
import io.covey.registry.Registry.Rule;
import io.covey.registry.RegistryFactory;
import io.covey.registry.internal.store.Instance;
import io.covey.registry.internal.store.Metadata;
import io.covey.registry.internal.store.MetadataReport;
import io.covey.registry.internal.tracking.CompositeHandle;
import io.covey.registry.internal.tracking.InternalWatch;
import io.covey.registry.internal.tracking.RegistryThread;
import io.covey.rpc.URL;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Fetches the list of services that a metadata revision stands for. Each revision is fetched once,
 * however many instances have it and however many references need it. It is kept while any
 * reference needs it. Confined to the registry's thread.
 */
final class Revisions {
  private static final Logger log = LoggerFactory.getLogger(Revisions.class);

  /** How long one instance gets to answer before the next is asked as well. */
  private static final Duration STAGGER = Duration.ofMillis(500);

  private static final Duration FIRST_RETRY = Duration.ofMillis(500);
  private static final int MAX_RETRY_DOUBLINGS = 6;

  private final RegistryThread thread;
  private final List<MetadataReport> reports;
  private final RegistryFactory.Context context;
  private final Map<Key, Revision> followed = new HashMap<>();

  record Key(String application, String revision) {
    static Key of(Instance instance) {
      return new Key(instance.application(), instance.revision());
    }
  }

  Revisions(RegistryThread thread, List<MetadataReport> reports, RegistryFactory.Context context) {
    this.thread = thread;
    this.reports = reports;
    this.context = context;
  }

  /**
   * Adds a follower of the revision, or updates the instances that it knows. The follower is run
   * later, when the fetch succeeds or first fails.
   */
  Revision follow(Key key, List<Instance> instances, Runnable follower) {
    Revision revision = followed.computeIfAbsent(key, Revision::new);
    revision.followers.put(follower, instances);
    revision.fetch();
    return revision;
  }

  void leave(Key key, Runnable follower) {
    Revision revision = requireNonNull(followed.get(key));
    revision.followers.remove(follower);
    if (revision.followers.isEmpty()) {
      followed.remove(key);
      revision.stop();
    }
  }

  /** One revision, and the attempts to read it. */
  final class Revision {
    private final Key key;
    private final Map<Runnable, List<Instance>> followers = new HashMap<>();
    private final Set<URL> askedThisRound = new HashSet<>();
    private final Map<MetadataReport, String> absences = new LinkedHashMap<>();
    private @Nullable List<URL> services;
    private @Nullable Handle stored;
    private @Nullable Future<?> timer;
    private boolean staggering;
    private int unanswered;
    private int failedRounds;
    private boolean failed;
    private boolean stopped;

    private Revision(Key key) {
      this.key = key;
    }

    /** Null until they are known. */
    @Nullable List<URL> services() {
      return services;
    }

    /** Whether the first try is still under way. */
    boolean isPending() {
      return services == null && !failed;
    }

    private Stream<Instance> instances() {
      return followers.values().stream().flatMap(List::stream);
    }

    private void fetch() {
      if (stopped) {
        return;
      }
      if (stored == null && instances().anyMatch(each -> each.metadataService() == null)) {
        watchStored();
      }
      if (!staggering) {
        askAnother();
      }
    }

    private void watchStored() {
      var watches = new ArrayList<Handle>();
      for (MetadataReport report : reports) {
        var observer =
            new InternalWatch<Rule>(
                thread,
                node -> onStored(report, node),
                refusal -> notIn(report, refusal.getMessage()));
        watches.add(report.watchRevision(key.application(), key.revision(), observer));
      }
      stored = new CompositeHandle(watches);
    }

    private void notIn(MetadataReport report, @Nullable String reason) {
      absences.put(report, String.valueOf(reason));
      if (absences.size() == reports.size()) {
        fail(String.join("; ", absences.values()));
      }
    }

    private void onStored(MetadataReport report, Rule node) {
      if (node.text() == null) {
        notIn(
            report,
            node.node()
                + " is missing; if its provider has a metadata report, this application needs the same");
        return;
      }
      List<URL> read;
      try {
        read = Metadata.services(node.text());
      } catch (IllegalArgumentException e) {
        notIn(report, node.node() + " cannot be used, as " + e.getMessage());
        return;
      }
      succeed(read);
    }

    /**
     * Asks an instance that has not been asked in this round. It is picked at random, so that
     * consumers do not all ask the same one.
     */
    private void askAnother() {
      List<URL> candidates =
          instances()
              .map(Instance::metadataService)
              .filter(Objects::nonNull)
              .filter(service -> !askedThisRound.contains(service))
              .toList();
      staggering = !candidates.isEmpty();
      if (!staggering) {
        return;
      }
      URL asked = candidates.get(ThreadLocalRandom.current().nextInt(candidates.size()));
      askedThisRound.add(asked);
      unanswered++;
      after(STAGGER, this::askAnother);
      Futures.guard(() -> context.servicesOf(asked, key.revision()))
          .whenComplete(
              (answer, failure) -> thread.execute(() -> onAnswer(asked, answer, failure)));
    }

    private void onAnswer(URL asked, List<URL> answer, @Nullable Throwable failure) {
      unanswered--;
      if (stopped) {
        return;
      }
      if (failure == null) {
        succeed(answer);
        return;
      }
      askAnother();
      if (unanswered == 0) {
        after(
            FIRST_RETRY.multipliedBy(1L << Math.min(failedRounds++, MAX_RETRY_DOUBLINGS)),
            () -> {
              askedThisRound.clear();
              askAnother();
            });
        fail("asking " + asked.getAddress() + " failed: " + Futures.unwrap(failure).getMessage());
      }
    }

    private void after(Duration delay, Runnable step) {
      cancelTimer();
      timer = thread.schedule(step, delay);
    }

    private void cancelTimer() {
      if (timer != null) {
        timer.cancel(false);
      }
    }

    private void succeed(List<URL> found) {
      services = found;
      stop();
      tellFollowers();
    }

    private void fail(@Nullable String reason) {
      if (!failed) {
        failed = true;
        log.warn(
            "Cannot learn the services of {} at revision {}: {}. Trying on in the background",
            Text.printable(key.application()),
            Text.printable(key.revision()),
            reason);
        tellFollowers();
      }
    }

    private void tellFollowers() {
      List.copyOf(followers.keySet()).forEach(Runnable::run);
    }

    private void stop() {
      stopped = true;
      cancelTimer();
      if (stored != null) {
        stored.cancel();
      }
    }
  }
}
