package io.covey.internal.call;

import io.covey.rpc.Invocation;
import io.covey.rpc.Result;
import io.covey.rpc.RpcContext;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What {@link RpcContext} tells about one call that this application makes. Thread-safe. */
public final class CallRecord {
  private final CallRecord wholeCall;
  private volatile Overlap overlap = Overlap.NONE;
  private @Nullable Object notes;
  private volatile @Nullable SocketAddresses addresses;
  private volatile int replyBytes;
  private volatile Stage stage = Stage.NEW;
  private volatile Map<String, Object> reply = Map.of();
  private volatile @Nullable CompletableFuture<?> future;
  private volatile @Nullable CallerFuture callerFuture;

  /** How far the call has got. */
  public enum Stage {
    NEW,
    /** An attempt is pending, or has failed. */
    ATTEMPTED,
    ANSWERED,
    /** The caller has its outcome. Forks that end later change nothing. */
    OVER
  }

  /** How the attempts of a call lie in time. */
  public enum Overlap {
    /** Each ends before the next begins. */
    NONE,
    /** They all set out together, and the first result ends the call. */
    RACING,
    /** Another may have to begin while one is pending. */
    POSSIBLE
  }

  CallRecord() {
    this.wholeCall = this;
  }

  /** The record of one attempt, whose provider is known from the start. */
  CallRecord(@Nullable CallRecord call, @Nullable SocketAddresses provider) {
    this.wholeCall = call == null ? this : call.wholeCall;
    this.addresses = provider;
  }

  /** Tells code that would wait for an attempt that the call has others to make meanwhile. */
  public static void mayOverlap(Invocation call, Overlap how) {
    CallStep step = call.step();
    if (step != null && step.record().wholeCall.overlap != Overlap.RACING) {
      step.record().wholeCall.overlap = how;
    }
  }

  public Overlap overlap() {
    return wholeCall.overlap;
  }

  /** What a bridge keeps for the whole call, made on first use. */
  public <N> N notes(Class<N> type, Supplier<N> first) {
    synchronized (wholeCall) {
      if (wholeCall.notes == null) {
        wholeCall.notes = first.get();
      }
      return type.cast(wholeCall.notes);
    }
  }

  /** Notes that an attempt goes to this provider. Null is for a group or registry. */
  public synchronized void attempted(@Nullable SocketAddresses provider) {
    if (stage != Stage.OVER && provider != null) {
      stage = Stage.ATTEMPTED;
      addresses = provider;
    }
  }

  /** Notes the result, and who gave it: with forks, that need not be the last to be tried. */
  synchronized void answered(Result result) {
    if (stage != Stage.OVER) {
      stage = Stage.ANSWERED;
      reply = result.getAttachments();
      replyBytes = Math.max(replyBytes, result.wireBytes());
      addresses = result.answeredBy() == null ? addresses : result.answeredBy();
    }
  }

  /** Notes what the caller gets: a result, or null for a failure. */
  public synchronized void over(@Nullable Result result) {
    if (result != null) {
      answered(result);
    }
    stage = Stage.OVER;
    callerFuture = null;
  }

  /** Notes the future that an asynchronous call has given to its caller. */
  void returned(CallerFuture returned) {
    callerFuture = returned;
  }

  /** The caller's future, until the call is over. */
  public @Nullable CallerFuture callerFuture() {
    return callerFuture;
  }

  public Stage stage() {
    return stage;
  }

  /** The provider that answered, else the last that was tried, else null. */
  public @Nullable SocketAddresses addresses() {
    return addresses;
  }

  /** The size of the reply on the wire, even if a filter has replaced its result since. */
  public int replyBytes() {
    return replyBytes;
  }

  public Map<String, Object> reply() {
    return reply;
  }

  /** Lays changes over {@link #reply}; a null value removes a key. */
  public synchronized void changeReply(Map<String, ?> changes) {
    reply = Attachments.merge(reply, changes);
  }

  /** The outcome of a call with {@code async="true"}, whose method cannot return it. */
  public @Nullable CompletableFuture<?> future() {
    return future;
  }

  public void setFuture(CompletableFuture<?> future) {
    this.future = future;
  }
}
