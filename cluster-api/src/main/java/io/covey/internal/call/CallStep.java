package io.covey.internal.call;

import static java.util.Objects.requireNonNull;

import io.covey.rpc.FailureKind;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import io.covey.rpc.RpcContext;
import io.covey.rpc.RpcException;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One extension's part in one call: a filter's, an interceptor's, a strategy's, a mock's or a
 * service's. All foreign code in the way of a call runs in a step, and leaves it through {@link
 * #passOn}. Thread-safe.
 *
 * <p>The step gives the code its {@link CallContext}, and adds what the code set there to the call
 * that it passes on. It also knows what was passed on, so a cancel reaches the pending attempt
 * whatever future the code returned. The code's own future is never cancelled: it may be shared,
 * and its clean-up would be skipped.
 */
public final class CallStep {
  private final CallContext context;
  private final CallRecord record;
  private final CallFuture outcome;

  /** Null on a consumer. */
  private final @Nullable ServedRequest request;

  /** The call as the code was given it, and with what the code has changed through its context. */
  private final @Nullable Invocation given;

  private final @Nullable AttachmentStore changed;
  private final Map<String, Object> scopedAtFirst;
  private final long beganNanos;

  private CallStep(
      CallContext outer,
      CallRecord record,
      @Nullable ServedRequest request,
      @Nullable Invocation invocation) {
    this.record = record;
    this.request = request;
    this.outcome = new CallFuture();
    this.given = invocation == null ? null : invocation.inStep(this);
    this.changed =
        invocation == null || request != null
            ? null
            : new AttachmentStore(invocation.attachments());
    this.beganNanos = invocation == null ? 0 : System.nanoTime();
    this.scopedAtFirst = outer.scoped();
    this.context = changed == null ? outer : outer.inside(this);
  }

  /** Where a call starts. No code runs in it: it only brings the caller's context along. */
  static CallStep first(CallContext caller, CallRecord record) {
    return new CallStep(caller, record, null, null);
  }

  /** The step of the next extension in the way of this call. */
  public static CallStep begin(Invocation invocation) {
    CallStep outer = invocation.step();
    return outer == null
        ? new CallStep(CallContext.current(), new CallRecord(), null, invocation)
        : new CallStep(outer.context, outer.record, outer.request, invocation);
  }

  /**
   * The invocation with a record of its own, so that the filters of forks do not see each other's.
   */
  public static Invocation forOneAttempt(
      Invocation invocation, @Nullable SocketAddresses provider) {
    CallStep outer = invocation.step();
    if (outer == null) {
      return invocation.inStep(first(CallContext.current(), new CallRecord(null, provider)));
    }
    outer.record.attempted(provider);
    return invocation.inStep(first(outer.context, new CallRecord(outer.record, provider)));
  }

  /** The first step of a request on a provider. */
  public static CallStep serving(Invocation request) {
    CallContext context = CallContext.serving(request);
    ServedRequest served = requireNonNull(context.served());
    return new CallStep(context, served.record(), served, request);
  }

  /** A step for work that outlives its call, and so has nothing of the caller's context. */
  public static CallStep inBackground(Invocation invocation) {
    return new CallStep(CallContext.blank(), new CallRecord(), null, invocation);
  }

  /** The invocation to give to the code. */
  public Invocation invocation() {
    return requireNonNull(given);
  }

  public CallRecord record() {
    return record;
  }

  public CallContext context() {
    return context;
  }

  /** Ends as the code's future does, or at once if it is abandoned. */
  public CallFuture outcome() {
    return outcome;
  }

  /**
   * Runs the code in this step's context. A throw or a null fails the call.
   *
   * @param author whose code it is, for messages
   * @return {@link #outcome}
   */
  public CallFuture run(Object author, Supplier<CompletableFuture<Result>> code) {
    CallContext previous = context.install();
    try {
      CompletableFuture<Result> own =
          requireNonNull(code.get(), () -> author.getClass().getName() + " returned no future");
      outcome.when(own, (result, failure) -> finish(author, result, failure));
    } catch (Throwable thrown) {
      outcome.fail(Futures.unwrap(thrown));
    } finally {
      previous.install();
    }
    return outcome;
  }

  private void finish(Object author, @Nullable Result result, @Nullable Throwable failure) {
    if (failure != null) {
      outcome.fail(failure);
    } else {
      Result own = requireNonNull(result, () -> author.getClass().getName() + " gave no result");
      outcome.succeed(request == null ? own : request.addReplyTo(own));
    }
  }

  /**
   * Takes a call from an extension to the next layer. The continuations of the returned future run
   * in that extension's context.
   */
  public static CompletableFuture<Result> passOn(Invoker<?> next, Invocation invocation) {
    CallStep step = invocation.step();
    if (step == null) {
      return Futures.invoke(next, invocation);
    } else if (invocation.isAbandoned()) {
      return CompletableFuture.failedFuture(abandoned(invocation));
    }
    CallFuture call =
        CallFuture.after(
            Futures.invoke(next, step.withChanges(invocation)), step::noteAnswer, step::resume);
    if (!call.isDone()) {
      // A cancel runs the extension's continuations too, which must not use the canceller's
      // context.
      step.outcome.onAbandon(() -> step.resume(() -> call.cancel(false)));
    }
    return call;
  }

  private void noteAnswer(@Nullable Result result, @Nullable Throwable failure) {
    if (result != null && request == null) {
      record.answered(result);
      context.setLastCall(record);
    }
  }

  private static RpcException abandoned(Invocation invocation) {
    return new RpcException(
        RpcException.UNKNOWN_EXCEPTION,
        FailureKind.FUTILE,
        "Call to " + invocation + " was cancelled or interrupted",
        new CancellationException());
  }

  /** Runs a later part of the code. */
  public void resume(Runnable task) {
    (request == null ? context.continuation() : context).run(task);
  }

  /** The invocation with what the code has set through {@link RpcContext}. */
  private Invocation withChanges(Invocation invocation) {
    if (given == null) {
      return invocation;
    }
    // The code may have gone on in a continuation or on a thread of its own, and set some there.
    // What is older than this step was left by another call.
    CallContext here = CallContext.current();
    if (!here.isOwnedByACall()) {
      context.pending().change(here.pending().takeSetSince(beganNanos));
    }
    Map<String, ?> explicit = Attachments.difference(given.attachments(), invocation.attachments());
    if (request != null) {
      request.attachments().change(explicit);
      return invocation.withAllAttachments(request.attachments().get());
    }
    change(context.pending().take());
    if (here.call() == this) {
      change(Attachments.difference(scopedAtFirst, here.scoped()));
    }
    return invocation.withAllAttachments(Attachments.merge(attachments(), explicit));
  }

  /** On a consumer, the call's attachments as the code has left them so far. */
  Map<String, Object> attachments() {
    return requireNonNull(changed).get();
  }

  void change(Map<String, ?> changes) {
    requireNonNull(changed).change(changes);
  }
}
