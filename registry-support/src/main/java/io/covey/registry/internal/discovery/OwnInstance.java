package io.covey.registry.internal.discovery;

import static java.util.Objects.requireNonNull;

import io.covey.internal.call.Futures;
import io.covey.registry.Registry.Handle;
import io.covey.registry.internal.store.Metadata;
import io.covey.registry.internal.store.MetadataReport;
import io.covey.registry.internal.store.Registration;
import io.covey.registry.internal.store.RegistryStore;
import io.covey.registry.internal.tracking.CompositeHandle;
import io.covey.registry.internal.tracking.RegistryThread;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.URL;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Future;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps one port of this process listed as an instance, with the services that are registered on
 * it. Each change of those is a new revision, which is stored before the instance names it.
 * Confined to the registry's thread.
 */
final class OwnInstance {
  /**
   * How long an earlier revision is kept. A consumer may have read the instance just before it
   * changed, and still need that revision.
   */
  private static final Duration OLD_REVISION_RETENTION = Duration.ofSeconds(30);

  private static final int MAX_OLD_REVISIONS = 8;

  private final RegistryStore store;
  private final RegistryThread thread;
  private final List<MetadataReport> reports;
  private final Registration first;
  private final Predicate<URL> alsoHasEntry;
  private final Runnable onEmpty;
  private final RevisionPacing pacing = new RevisionPacing();
  private final Set<Registration> services = new LinkedHashSet<>();

  /** Services that have been cancelled, but may still be listed. */
  private final Set<Registration> leaving = new HashSet<>();

  /** The editions that the instance may name, oldest first. */
  private final List<Edition> announced = new ArrayList<>();

  /** Those that it named earlier, oldest first. */
  private final Deque<Edition> old = new ArrayDeque<>();

  private @Nullable Edition listed;
  private @Nullable Edition underWay;
  private @Nullable Future<?> nextStep;

  /**
   * An instance with no services yet.
   *
   * @param first the service that gives the instance its address and its start time
   * @param alsoHasEntry whether a service can be found at the interface level too
   * @param onEmpty runs when the last service has gone, which is the end of this object
   */
  OwnInstance(
      RegistryStore store,
      List<MetadataReport> reports,
      Registration first,
      Predicate<URL> alsoHasEntry,
      Runnable onEmpty) {
    this.store = store;
    this.thread = store.thread();
    this.reports = reports;
    this.first = first;
    this.alsoHasEntry = alsoHasEntry;
    this.onEmpty = onEmpty;
  }

  void add(Registration service) {
    services.add(service);
    changed();
  }

  void remove(Registration service) {
    services.remove(service);
    leaving.add(service);
    if (services.isEmpty()) {
      withdraw();
    } else {
      changed();
    }
  }

  /**
   * Queues the write behind other work, so that services that come or go together cost one
   * revision.
   */
  private void changed() {
    pacing.changed(System.nanoTime());
    stepIn(Duration.ZERO);
  }

  private void stepIn(Duration delay) {
    if (nextStep != null) {
      nextStep.cancel(false);
    }
    nextStep = thread.schedule(this::step, delay);
  }

  private void step() {
    Edition pending = underWay;
    if (services.isEmpty()
        || (pending != null && !pending.refused && services.containsAll(pending.contents))) {
      return; // It steps again when that one is listed.
    }
    Duration delay = pacing.delay(System.nanoTime());
    if (pending == null && listed != null && !delay.isZero() && mayWait(listed)) {
      settle(services, Set.copyOf(leaving));
      stepIn(delay);
      return;
    }
    if (pending != null && !announced.contains(pending)) {
      pending.dropRevision();
    }
    var next = new Edition();
    underWay = next;
    next.storeRevision();
  }

  /** Only new services may, and only if consumers can find them in another way meanwhile. */
  private boolean mayWait(Edition current) {
    Set<URL> before = Set.copyOf(urlsOf(current.contents));
    Set<URL> now = Set.copyOf(urlsOf(services));
    return now.containsAll(before)
        && now.stream().allMatch(url -> before.contains(url) || alsoHasEntry.test(url));
  }

  private static List<URL> urlsOf(Collection<Registration> registrations) {
    return registrations.stream().map(Registration::url).toList();
  }

  private void settle(Collection<Registration> present, Collection<Registration> gone) {
    present.forEach(service -> service.accept(true));
    gone.forEach(service -> service.released.complete(null));
    leaving.removeAll(gone);
  }

  private void nowListed(Edition edition) {
    if (listed == null || !listed.metadata.equals(edition.metadata)) {
      pacing.written();
    }
    listed = edition;
    underWay = null;
    announced.stream().filter(each -> each != edition).forEach(this::retire);
    announced.retainAll(List.of(edition));
    settle(edition.contents, edition.gone);
    if (!services.equals(edition.contents) || !leaving.isEmpty()) {
      stepIn(Duration.ZERO);
    }
  }

  private void retire(Edition edition) {
    requireNonNull(edition.instance).cancel();
    old.addLast(edition);
    if (old.size() > MAX_OLD_REVISIONS) {
      old.removeFirst().dropRevision();
    }
    thread.schedule(
        () -> {
          if (old.remove(edition)) {
            edition.dropRevision();
          }
        },
        OLD_REVISION_RETENTION);
  }

  private void withdraw() {
    onEmpty.run();
    List<Edition> all =
        Stream.of(old.stream(), announced.stream(), Stream.ofNullable(underWay))
            .flatMap(each -> each)
            .toList();
    underWay = null;
    List<Registration> waiting = List.copyOf(leaving);
    // Newest last, so that the instance does not go back to an earlier revision on its way out.
    new CompositeHandle(announced.stream().map(each -> requireNonNull(each.instance)).toList())
        .cancel()
        .whenComplete(
            (done, refusal) -> {
              all.forEach(Edition::dropRevision);
              waiting.forEach(
                  service -> {
                    if (refusal == null) {
                      service.released.complete(null);
                    } else {
                      service.released.completeExceptionally(Futures.unwrap(refusal));
                    }
                  });
            });
  }

  /** The services of one moment, on their way into the registry. */
  private final class Edition {
    final Set<Registration> contents = new LinkedHashSet<>(services);
    final Set<Registration> gone = Set.copyOf(leaving);
    final Metadata metadata = Metadata.of(first.application(), urlsOf(contents));
    private final List<Handle> revisions = new ArrayList<>();
    private final Set<MetadataReport> unwritten = new HashSet<>(reports);
    @Nullable Handle instance;
    boolean refused;

    void storeRevision() {
      for (MetadataReport report : reports) {
        revisions.add(report.addRevision(registration(() -> storedIn(report))));
      }
    }

    private void storedIn(MetadataReport report) {
      if (unwritten.remove(report) && unwritten.isEmpty()) {
        announced.add(this);
        instance = store.addInstance(registration(() -> nowListed(this)));
      }
    }

    private Registration registration(Runnable onWritten) {
      var registration = new Registration(first.url(), metadata, () -> whileUnderWay(onWritten));
      registration.established.whenComplete(
          (done, failure) -> {
            if (failure instanceof ConfigurationException refusal) {
              whileUnderWay(() -> refuse(refusal));
            }
          });
      return registration;
    }

    private void whileUnderWay(Runnable task) {
      thread.execute(
          () -> {
            if (underWay == this) {
              task.run();
            }
          });
    }

    /** The store goes on trying, but nobody waits for that. */
    private void refuse(ConfigurationException refusal) {
      refused = true;
      contents.forEach(service -> service.established.completeExceptionally(refusal));
      gone.forEach(service -> service.released.completeExceptionally(refusal));
      if (!services.equals(contents)) {
        stepIn(Duration.ZERO);
      }
    }

    void dropRevision() {
      revisions.forEach(Handle::cancel);
    }
  }
}
