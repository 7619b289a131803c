package io.covey.cluster.internal.reference;

import io.covey.cluster.internal.directory.SnapshotDirectory;
import io.covey.internal.call.Futures;
import io.covey.internal.concurrent.ControlQueue;
import io.covey.internal.protocol.RemoteInvoker;
import io.covey.internal.setting.Setting;
import io.covey.registry.Registry;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.URL;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/** Holds start-up until a reference can be called, so that its first calls do not fail. */
final class StartupCheck {
  private static final Setting<Boolean> CHECK = Setting.flag("check", true);
  private static final long LOAD_MILLIS = 10_000;
  private static final long POLL_MILLIS = 100;
  private static final long PARTIAL_LOAD_MILLIS = 1_000;
  private static final long CONNECT_MILLIS = 5_000;
  private static final long OTHER_VERSIONS_MILLIS = 3_000;
  private static final String START_ONE = "Start a provider first";

  /** Once one provider is connected, how long the others get before traffic starts without them. */
  private static final long STRAGGLER_MILLIS = 250;

  private final boolean required;

  private final List<Registry> registries;

  /** Takes the registries that list the reference's providers, if any do. */
  StartupCheck(URL consumer, List<Registry> registries) {
    this.registries = registries;
    this.required = CHECK.from(consumer);
  }

  /**
   * Waits, within bounds, for the list and the first connections.
   *
   * @throws ConfigurationException if {@code check} is on and no provider can be called
   */
  void await(SnapshotDirectory<?> directory, ControlQueue control) {
    Throwable trouble = awaitList(directory, control);

    // An earlier reference has waited for the others already.
    List<RemoteInvoker<?>> listed = directory.remotes();
    List<RemoteInvoker<?>> fresh =
        listed.stream()
            .filter(
                remote -> remote.downBefore().toMillis() < STRAGGLER_MILLIS && !remote.isStandby())
            .toList();
    List<RemoteInvoker<?>> awaited = required ? listed : fresh;
    var first = new CompletableFuture<@Nullable Void>();
    awaited.forEach(remote -> remote.firstConnect().thenRun(() -> first.complete(null)));
    Throwable connectTrouble =
        waitFor(CompletableFuture.anyOf(first, allTried(awaited)), CONNECT_MILLIS);
    waitFor(allTried(fresh), STRAGGLER_MILLIS);

    if (!required || directory.isAvailable()) {
      return;
    }
    throw listed.isEmpty()
        ? noneListed(directory, trouble)
        : noneConnects(directory, connectTrouble);
  }

  private static ConfigurationException noneListed(
      SnapshotDirectory<?> directory, @Nullable Throwable trouble) {
    CompletableFuture<Boolean> others = directory.findOtherVersions();
    boolean mismatch = waitFor(others, OTHER_VERSIONS_MILLIS) == null && others.join();
    return failure(
        directory.noProvider(),
        trouble,
        mismatch ? "Correct the reference's group and version" : START_ONE);
  }

  private static ConfigurationException noneConnects(
      SnapshotDirectory<?> directory, @Nullable Throwable trouble) {
    String service = directory.getUrl().getServiceKey();
    if (trouble != null && trouble.getCause() instanceof SSLException tls) {
      // The provider is running, and the handshake's own message has the remedy.
      return new ConfigurationException(
          "%s. So no provider of %s accepts a connection: tried %s"
              .formatted(tls.getMessage(), service, directory.getAllInvokers()),
          trouble);
    }
    return failure(
        "No provider of %s accepts a connection: tried %s"
            .formatted(service, directory.getAllInvokers()),
        trouble,
        START_ONE);
  }

  private static ConfigurationException failure(
      String problem, @Nullable Throwable trouble, String remedy) {
    String detail =
        trouble == null || trouble.getMessage() == null ? "" : " (" + trouble.getMessage() + ")";
    return new ConfigurationException(
        problem
            + detail
            + ". "
            + remedy
            + ", or set check=\"false\" on the reference to start without one",
        trouble);
  }

  /** Returns why the list is not there, or null. */
  private @Nullable Throwable awaitList(SnapshotDirectory<?> directory, ControlQueue control) {
    Throwable trouble = new TimeoutException();
    // A registry may turn out to be unreachable meanwhile, and is then not worth waiting for.
    for (long waited = 0;
        trouble instanceof TimeoutException && waited < LOAD_MILLIS;
        waited += POLL_MILLIS) {
      long reachable = registries.stream().filter(Registry::isAvailable).count();
      if (reachable < registries.size()) {
        // Saved state needs no network, so it is in force once the control thread has caught up.
        waitFor(CompletableFuture.anyOf(control.idle(), directory.loaded()), LOAD_MILLIS);
        waitFor(control.idle(), PARTIAL_LOAD_MILLIS); // Saved rules follow the saved list.
        return waitFor(directory.loaded(), reachable > 0 || waited > 0 ? PARTIAL_LOAD_MILLIS : 0);
      }
      trouble = waitFor(directory.loaded(), POLL_MILLIS);
    }
    return trouble;
  }

  private static CompletableFuture<Void> allTried(List<RemoteInvoker<?>> remotes) {
    return CompletableFuture.allOf(
        remotes.stream().map(RemoteInvoker::firstConnect).toArray(CompletableFuture<?>[]::new));
  }

  /** Returns why the future did not succeed in time, or null if it did. */
  private static @Nullable Throwable waitFor(CompletableFuture<?> future, long millis) {
    try {
      future.get(millis, TimeUnit.MILLISECONDS);
      return null;
    } catch (ExecutionException | TimeoutException | CancellationException e) {
      return Futures.unwrap(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return e;
    }
  }
}
