package io.covey.cluster.internal.failback;

import static java.util.Objects.requireNonNull;

import io.covey.cluster.internal.failback.StoredCall.Progress;
import io.covey.cluster.internal.failback.StoredCall.State;
import io.covey.cluster.internal.settings.Settings;
import io.covey.internal.call.CallFuture;
import io.covey.internal.call.Futures;
import io.covey.internal.text.Text;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import io.covey.rpc.RpcException;
import java.time.Duration;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A failback call that is written down before each step that depends on it. Unless the journal
 * stores calls first, a first attempt that succeeds never touches the disk.
 *
 * @param <T> the service interface
 */
final class DurableCall<T> extends FailbackCall<T> {
  static final String ID = "covey.call.id";

  private final Journal journal;
  private final String id;

  /** Null until the store has the call. */
  private @Nullable StoredCall stored;

  /** After a restart, retries are not spent before there is a provider to spend them on. */
  private boolean awaitsProvider;

  private DurableCall(FailbackQueue<T> queue, Journal journal, Invocation call) {
    super(queue, call);
    this.journal = journal;
    this.id = requireNonNull(call.getAttachment(ID));
  }

  private DurableCall(FailbackQueue<T> queue, Journal journal, Invocation call, StoredCall stored) {
    super(queue, call, stored.retries());
    this.journal = journal;
    this.id = stored.id();
    this.stored = stored;
    this.retried = stored.progress().retried();
    this.lastFailure = stored.progress().reason();
    this.awaitsProvider = true;
  }

  static <T> CompletableFuture<Result> start(
      FailbackQueue<T> queue, Journal journal, Invocation invocation) {
    // An id that is there already belongs to a call that this application is serving.
    Invocation call = invocation.withAttachment(ID, UUID.randomUUID().toString());
    var durable = new DurableCall<>(queue, journal, call);
    journal.hold();
    return CallFuture.after(
        journal.storesFirst() ? durable.storeAndStart(call) : durable.start(call),
        (result, failure) -> journal.release());
  }

  /** A call that the store does not take is still attempted. */
  private CompletableFuture<Result> storeAndStart(Invocation call) {
    StoredCall record = record();
    if (record.request() == null) {
      return start(call);
    }
    var outcome = new CallFuture();
    save(
        record,
        new Progress(record.idempotent() ? State.WAITING : State.SENDING, 0, nowMillis(), ""),
        call.executor(),
        trouble -> {
          if (!trouble.isEmpty()) {
            journal.disown(id);
            warn("makes the first attempt without a record of", trouble);
          }
          outcome.when(Futures.guard(() -> start(call)), outcome::settle);
        });
    return outcome;
  }

  /** Queues a call of an earlier run, or makes it a dead letter. */
  static <T> void resume(FailbackQueue<T> queue, Journal journal, StoredCall left, Duration extra) {
    Progress progress = left.progress();
    String objection = "it is not idempotent, and the consumer stopped while it may have run";
    if (progress.state() == State.WAITING) {
      try {
        new DurableCall<>(queue, journal, journal.restore(left), left).queueAgain(progress, extra);
        return;
      } catch (RuntimeException | LinkageError e) {
        objection = "it no longer decodes: " + Text.printable(e.getMessage());
      }
    }
    // If this write fails, the next start comes to the same conclusion.
    journal.save(left, new Progress(State.DEAD, progress.retried(), 0, objection));
    queue.countDeadLetter(left, objection);
  }

  private void queueAgain(Progress progress, Duration extra) {
    // The wall clock may have been set back.
    long millis = Math.min(progress.dueMillis() - nowMillis(), pause().toMillis());
    queue.admit(this, Integer.MAX_VALUE);
    queue.retryLater(this, extra.plusMillis(Math.max(0, millis)));
  }

  /** The store's own limits make the small default needless. */
  @Override
  int queueLimit() {
    return settings().isSet(Settings.FAILBACK_TASKS) ? super.queueLimit() : Integer.MAX_VALUE;
  }

  @Override
  void retry() {
    if (awaitsProvider && !hasProvider()) {
      queue.retryLater(this, settings().get(Settings.FAILBACK_PERIOD));
      return;
    }
    awaitsProvider = false;
    journal.hold();
    if (settings().get(Settings.IDEMPOTENT)) {
      send();
      return;
    }
    // Without this mark, the next run could not tell whether the call had left.
    save(
        record(),
        new Progress(State.SENDING, retried + 1, 0, lastFailure),
        invocation.executor(),
        trouble -> {
          if (trouble.isEmpty()) {
            send();
          } else {
            warn("put off a retry of", trouble);
            keep(invocation.executor(), journal::release);
          }
        });
  }

  private void send() {
    retried++;
    CallFuture.after(start(invocation), (result, failure) -> journal.release());
  }

  private boolean hasProvider() {
    try {
      return queue.strategy.candidates(invocation, null).stream().anyMatch(Invoker::isAvailable);
    } catch (RpcException nobody) {
      return false;
    } catch (RuntimeException e) {
      return true; // An attempt will meet the same failure and report it.
    }
  }

  @Override
  void delivered(Executor on, Runnable then) {
    if (stored == null) {
      then.run();
      return;
    }
    queue.remove(this);
    journal
        .delete(id)
        .thenAcceptAsync(
            trouble -> {
              if (trouble.isEmpty()) {
                journal.disown(id);
              } else {
                warn("could not strike off the delivered", trouble);
              }
              then.run();
            },
            on);
  }

  @Override
  void keep(Executor on, Runnable then) {
    StoredCall call = record();
    if (call.request() == null) {
      giveUp("it cannot be encoded", on, then);
      return;
    }
    Duration pause = pause();
    save(
        call,
        new Progress(State.WAITING, retried, nowMillis() + pause.toMillis(), lastFailure),
        on,
        trouble -> {
          if (!trouble.isEmpty()) {
            unrecorded(trouble);
          }
          if (stored != null) {
            queue.retryLater(this, pause);
          }
          then.run();
        });
  }

  @Override
  void giveUp(String objection, Executor on, Runnable then) {
    queue.remove(this);
    StoredCall call = record();
    String reason = withLastFailure(objection);
    save(
        call,
        new Progress(State.DEAD, retried, 0, reason),
        on,
        trouble -> {
          if (trouble.isEmpty()) {
            journal.disown(id);
            queue.countDeadLetter(this, reason);
          } else {
            unrecorded(trouble);
          }
          then.run();
        });
  }

  /** The store has it for the next run. */
  @Override
  void abandon() {
    queue.remove(this);
  }

  private StoredCall record() {
    return stored != null
        ? stored
        : journal.describe(
            id, invocation, retries, settings().get(Settings.IDEMPOTENT), nowMillis());
  }

  private void save(StoredCall call, Progress progress, Executor on, Consumer<String> then) {
    journal
        .save(call, progress)
        .thenAcceptAsync(
            trouble -> {
              if (trouble.isEmpty()) {
                stored = call;
              }
              then.accept(trouble);
            },
            on);
  }

  private void unrecorded(String trouble) {
    if (stored == null) {
      journal.disown(id);
      drop(journal + " did not take it: " + trouble);
    } else {
      warn("could not record the last attempt of", trouble);
    }
  }

  private void warn(String what, String trouble) {
    queue.warn("Failback %s %s, because of %s: %s".formatted(what, this, journal, trouble));
  }

  private long nowMillis() {
    return queue.strategy.environment().clock().currentTimeMillis();
  }

  @Override
  public String toString() {
    return "call " + id + " to " + invocation;
  }
}
