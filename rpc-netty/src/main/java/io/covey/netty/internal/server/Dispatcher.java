package io.covey.netty.internal.server;

import io.covey.internal.call.Arguments;
import io.covey.internal.call.Arrival;
import io.covey.internal.call.CallScope;
import io.covey.internal.call.Deadline;
import io.covey.internal.call.Futures;
import io.covey.internal.call.MethodDescriptor;
import io.covey.internal.call.SocketAddresses;
import io.covey.internal.log.StormLog;
import io.covey.internal.text.Text;
import io.covey.netty.internal.buffer.Bytes;
import io.covey.netty.internal.hessian.CodecException;
import io.covey.netty.internal.hessian.Hessian;
import io.covey.netty.internal.transport.ConnectionSettings;
import io.covey.netty.internal.transport.Frame;
import io.covey.netty.internal.transport.Status;
import io.covey.rpc.Invocation;
import io.covey.rpc.Result;
import io.covey.rpc.RpcException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Takes each request to a worker and its service, and makes the reply. Thread-safe. */
final class Dispatcher {

  private final Hessian hessian;
  private final ServedServices exports;
  private final Pools pools;
  private final ConnectionSettings settings;
  private final Executor callbacks;
  private final StormLog log;

  Dispatcher(
      Hessian hessian,
      ServedServices exports,
      Pools pools,
      ConnectionSettings settings,
      Executor callbacks,
      StormLog log) {
    this.log = log;
    this.hessian = hessian;
    this.exports = exports;
    this.pools = pools;
    this.settings = settings;
    this.callbacks = callbacks;
  }

  /** Never blocks. Passes on exactly one reply, on any thread, even if the request wants none. */
  void dispatch(Frame frame, SocketAddresses caller, Consumer<Frame> replies) {
    Rejection rejection;
    if (frame.length() > settings.payloadBytes()) {
      rejection = new Rejection(Status.BAD_REQUEST, settings.tooLarge("request", frame.length()));
    } else if (frame.serialization() != Frame.HESSIAN2) {
      String reason = "serialization is " + frame.serialization() + "; expected 2, hessian2";
      rejection = new Rejection(Status.BAD_REQUEST, reason);
    } else {
      new Served(frame, caller, replies).queueFor(pools.forRequest(frame.body(), hessian, exports));
      return;
    }
    replies.accept(error(frame, caller, rejection));
  }

  /** One request on its way through the workers. */
  private final class Served implements Workers.Job {
    private final Frame frame;
    private final SocketAddresses caller;
    private final Consumer<Frame> replies;
    private final long arrivedNanos = System.nanoTime();
    private @Nullable Workers workers;
    private @Nullable Request decoded;
    private @Nullable String method;

    Served(Frame frame, SocketAddresses caller, Consumer<Frame> replies) {
      this.frame = frame;
      this.caller = caller;
      this.replies = replies;
    }

    void queueFor(Workers chosen) {
      workers = chosen;
      chosen.offer(this);
    }

    @Override
    public int bytes() {
      return frame.length();
    }

    @Override
    public String method() {
      String known = method;
      if (known == null) {
        known = Request.methodKey(frame.body(), hessian);
        method = known;
      }
      return known;
    }

    @Override
    public void refuse(String why) {
      fail(new Rejection(Status.OVERLOADED, why));
    }

    private void fail(Throwable failure) {
      replies.accept(error(frame, caller, failure));
    }

    @Override
    public Runnable run(long startNanos) {
      try {
        Request request =
            decoded == null ? Request.decode(frame.body(), hessian, exports) : decoded;
        if (request.export().workers() != workers) {
          decoded = request;
          return () -> queueFor(request.export().workers());
        }
        // Nobody waits for a one-way call, so its timeout says nothing of its worth.
        Arrival arrival = frame.wantsReply() ? request.arrival(arrivedNanos) : null;
        if (arrival != null && startNanos - arrivedNanos > arrival.allowedNanos()) {
          throw new Rejection(
              Status.SERVER_TIMEOUT,
              "%s was not run: it waited for a worker beyond the %d ms that the caller of this service allowed"
                  .formatted(request, TimeUnit.NANOSECONDS.toMillis(arrival.allowedNanos())));
        }
        Deadline deadline =
            frame.wantsReply() ? Deadline.ofRequest(request.attachments(), arrivedNanos) : null;
        CompletableFuture<Frame> reply =
            invoke(request, caller, arrival, deadline)
                .handle((result, failure) -> answer(request, result, failure));
        hessian.spares().give(frame.body().array());
        return () -> reply.thenAccept(replies);
      } catch (Throwable failure) {
        return () -> fail(failure);
      }
    }

    private Frame answer(Request request, Result result, @Nullable Throwable failure) {
      try {
        return failure == null ? reply(frame, request, result) : error(frame, caller, failure);
      } catch (Throwable unsendable) {
        return error(frame, caller, unsendable);
      }
    }
  }

  private CompletableFuture<Result> invoke(
      Request request,
      SocketAddresses caller,
      @Nullable Arrival arrival,
      @Nullable Deadline deadline) {
    Arguments arguments = request.arguments();
    if (arguments.method() == MethodDescriptor.ECHO) {
      return CompletableFuture.completedFuture(Result.of(arguments.values()[0]));
    }
    ServedService export = request.export();
    var scope = new CallScope(export.service(), export.codec(), callbacks, caller, arrival);
    var invocation = new Invocation(scope, arguments, request.attachments());
    return Futures.invoke(
        export.invoker(), deadline == null ? invocation : invocation.withDeadline(deadline));
  }

  private Frame reply(Frame frame, Request request, Result result) {
    if (!frame.wantsReply()) {
      if (result.hasException()) { // Nobody else will ever hear of it.
        log.warn(
            () -> "One-way call " + request + " threw " + Text.printable(result.getException()));
      }
      return frame.reply(Status.OK, Bytes.NONE);
    }
    Bytes body;
    try {
      ServedService export = request.export();
      Result sent = request.generic() ? export.translator().toGeneric(result) : result;
      MethodDescriptor method =
          request.generic() ? MethodDescriptor.INVOKE : request.arguments().method();
      body =
          export
              .codec()
              .replies()
              .encode(method, sent, request.takesAttachments(), !request.isFromDubbo2());
    } catch (CodecException e) {
      throw new Rejection(
          Status.BAD_RESPONSE, "cannot encode the result of " + request + ": " + e.getMessage());
    }
    if (body.length() > settings.payloadBytes()) {
      throw new Rejection(
          Status.SERIALIZATION_ERROR, settings.tooLarge("result of " + request, body.length()));
    }
    return frame.reply(Status.OK, body);
  }

  /** Makes an error reply, and logs it. */
  Frame error(Frame frame, SocketAddresses caller, Throwable failure) {
    Throwable cause = Futures.unwrap(failure);
    // The getMessage of a filter's own subclass may throw.
    boolean ours = cause instanceof Rejection || cause.getClass() == RpcException.class;
    String text = Text.printable(ours && cause.getMessage() != null ? cause.getMessage() : cause);
    int status = statusOf(cause);
    log.warn(
        () -> "A request from " + caller.remote() + " failed with status " + status + ": " + text);
    return frame.reply(status, Bytes.of(hessian.write(out -> out.writeString(text))));
  }

  private static int statusOf(Throwable failure) {
    if (failure instanceof Rejection rejection) {
      return rejection.status();
    }
    // A failure with attempts is that of a call made by a filter, and says nothing of this one.
    if (failure instanceof RpcException rpc && rpc.getAttempts().isEmpty()) {
      return switch (rpc.getKind()) {
        case REFUSED -> Status.OVERLOADED;
        case FUTILE -> Status.BAD_REQUEST;
        case NOT_SENT, OUTCOME_UNKNOWN -> Status.SERVICE_ERROR;
      };
    }
    return Status.SERVICE_ERROR;
  }
}
