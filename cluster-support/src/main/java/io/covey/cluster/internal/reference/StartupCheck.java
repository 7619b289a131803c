package io.covey.cluster.internal.reference;

import io.covey.cluster.internal.directory.SnapshotDirectory;
import io.covey.internal.call.Futures;
import io.covey.internal.concurrent.ControlQueue;
import io.covey.internal.setting.Setting;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.URL;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** Holds start-up until a reference can be called, so that its first calls do not fail. */
final class StartupCheck {
  private static final Setting<Boolean> CHECK = Setting.flag("check", true);
  private static final long LOAD_MILLIS = 10_000;
  private static final long PARTIAL_LOAD_MILLIS = 1_000;
  private static final long CONNECT_MILLIS = 5_000;

  /** Once one provider is connected, how long the others get before traffic starts without them. */
  private static final long STRAGGLER_MILLIS = 250;

  private final boolean required;

  private final long loadMillis;

  /**
   * A list is not worth waiting for if its source, one of those of the reference, is unreachable.
   */
  StartupCheck(URL consumer, long reachableSources, int sources) {
    this.loadMillis =
        reachableSources == sources ? LOAD_MILLIS : reachableSources > 0 ? PARTIAL_LOAD_MILLIS : 0;
    this.required = CHECK.from(consumer);
  }

  /**
   * Waits, within bounds, for the list and the first connections.
   *
   * @throws ConfigurationException if {@code check} is on and no provider can be called
   */
  void await(SnapshotDirectory<?> directory, ControlQueue control) {
    if (loadMillis < LOAD_MILLIS) {
      // Saved state needs no network, so it is in force once the control thread has caught up.
      waitFor(CompletableFuture.anyOf(control.idle(), directory.loaded()), LOAD_MILLIS);
    }
    Throwable trouble = waitFor(directory.loaded(), loadMillis);
    List<CompletableFuture<Void>> connects = directory.firstConnects();
    var all = CompletableFuture.allOf(connects.toArray(CompletableFuture<?>[]::new));
    var first = new CompletableFuture<@Nullable Void>();
    connects.forEach(connect -> connect.thenRun(() -> first.complete(null)));
    waitFor(CompletableFuture.anyOf(first, all), CONNECT_MILLIS);
    Throwable connectTrouble = waitFor(all, STRAGGLER_MILLIS);
    if (!required || directory.isAvailable()) {
      return;
    }
    String problem = directory.noProvider();
    if (!connects.isEmpty()) {
      trouble = connectTrouble;
      problem =
          "No provider of %s accepts a connection: tried %s"
              .formatted(directory.getUrl().getServiceKey(), directory.getAllInvokers());
    }
    throw new ConfigurationException(
        problem
            + (trouble == null || trouble.getMessage() == null
                ? ""
                : " (" + trouble.getMessage() + ")")
            + ". Start a provider first, or set check=\"false\" on the reference to start without"
            + " one",
        trouble);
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
