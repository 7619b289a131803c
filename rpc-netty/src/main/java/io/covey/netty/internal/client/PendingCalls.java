package io.covey.netty.internal.client;

import io.covey.netty.internal.transport.Frame;
import io.covey.netty.internal.transport.Outbox;
import io.covey.rpc.FailureKind;
import io.netty.channel.EventLoop;
import io.netty.util.concurrent.ScheduledFuture;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The calls of one connection, from their arrival on its I/O thread to their end. Confined to that
 * thread. A call is held back until the socket can take it, so it is known which were never sent.
 */
final class PendingCalls {
  /** Timeouts that fall due within this time share a sweep. */
  private static final long SWEEP_GAP_NANOS = TimeUnit.MILLISECONDS.toNanos(5);

  private final EventLoop loop;
  private final Runnable onCallEnded;
  private final Map<Long, PendingCall> byId = new HashMap<>();
  private final Set<PendingCall> unsent = new LinkedHashSet<>();
  private final NavigableSet<PendingCall> byDeadline =
      new TreeSet<>(PendingCalls::compareDeadlines);
  private final OverdueCalls overdue = new OverdueCalls();
  private long lastId;

  /** One timer serves all calls. While replies come in time, it fires once per timeout. */
  private @Nullable ScheduledFuture<?> sweep;

  private long sweepNanos;

  PendingCalls(EventLoop loop, Runnable onCallEnded) {
    this.loop = loop;
    this.onCallEnded = onCallEnded;
  }

  long nextId() {
    return ++lastId;
  }

  /** Takes the call, and writes it, without flushing, if there is an outbox with room. */
  void add(PendingCall call, @Nullable Outbox outbox) {
    call.id = nextId();
    byId.put(call.id, call);
    byDeadline.add(call);
    if (sweep == null || call.deadlineNanos() + SWEEP_GAP_NANOS - sweepNanos < 0) {
      sweepAt(call.deadlineNanos());
    }
    if (outbox != null && outbox.hasRoom() && unsent.isEmpty()) {
      write(call, outbox);
    } else {
      unsent.add(call);
    }
  }

  boolean hasUnsent() {
    return !unsent.isEmpty();
  }

  /** Writes the calls that were held back, as far as there is room. */
  void writeUnsent(Outbox outbox) {
    while (!unsent.isEmpty() && outbox.hasRoom()) {
      PendingCall call = unsent.iterator().next();
      unsent.remove(call);
      write(call, outbox);
    }
  }

  private void write(PendingCall call, Outbox outbox) {
    if (!call.isOneWay()) {
      outbox.add(call.takeRequest());
      return;
    }
    outbox.add(
        call.takeRequest(),
        (frame, sent) -> {
          if (sent && remove(call)) {
            call.sentOneWay();
          }
        });
  }

  /** Ends the call that the reply is for. One that comes too late is dropped. */
  void answer(Frame reply) {
    PendingCall call = byId.get(reply.id());
    if (call == null) {
      overdue.answered(reply.id());
    } else if (remove(call)) {
      call.answered(reply);
    }
  }

  /** Returns whether the call was still here. */
  boolean remove(PendingCall call) {
    if (byId.remove(call.id) == null) {
      return false;
    }
    byDeadline.remove(call);
    if (!unsent.isEmpty()) {
      unsent.remove(call);
    }
    call.release();
    onCallEnded.run();
    return true;
  }

  void failAll(String reason, @Nullable Throwable cause) {
    cancelSweep();
    overdue.forgetAll();
    for (PendingCall call : List.copyOf(byId.values())) {
      fail(
          call,
          unsent.contains(call) ? Failure.notSent(reason, cause) : Failure.lost(reason, cause));
    }
  }

  private void fail(PendingCall call, Failure failure) {
    if (remove(call)) {
      call.failed(failure);
    }
  }

  private void sweepAt(long nanos) {
    cancelSweep();
    sweepNanos = nanos;
    sweep = loop.schedule(this::expire, nanos - System.nanoTime(), TimeUnit.NANOSECONDS);
  }

  private void cancelSweep() {
    if (sweep != null) {
      sweep.cancel(false);
      sweep = null;
    }
  }

  private void expire() {
    sweep = null;
    long now = System.nanoTime();
    while (!byDeadline.isEmpty() && byDeadline.first().deadlineNanos() - now <= 0) {
      PendingCall call = byDeadline.first();
      if (!unsent.contains(call)) {
        overdue.add(call);
      }
      String limit = " within timeout=" + call.timeoutMillis() + " ms";
      fail(
          call,
          unsent.contains(call)
              ? Failure.timeout(FailureKind.NOT_SENT, "the connection was not ready" + limit)
              : Failure.timeout(FailureKind.OUTCOME_UNKNOWN, "no answer" + limit));
    }
    overdue.forgetOld(now);
    if (!byDeadline.isEmpty()) {
      sweepAt(now + Math.max(byDeadline.first().deadlineNanos() - now, SWEEP_GAP_NANOS));
    }
  }

  private static int compareDeadlines(PendingCall one, PendingCall other) {
    int order = Long.signum(one.deadlineNanos() - other.deadlineNanos());
    return order == 0 ? Long.compare(one.id, other.id) : order;
  }
}
