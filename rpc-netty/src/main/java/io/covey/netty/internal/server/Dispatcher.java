package io.covey.netty.internal.server;

import io.covey.internal.Text;
import io.covey.internal.call.Arguments;
import io.covey.internal.call.CallScope;
import io.covey.internal.call.Futures;
import io.covey.internal.call.MethodDescriptor;
import io.covey.netty.internal.hessian.CodecException;
import io.covey.netty.internal.hessian.Hessian;
import io.covey.netty.internal.transport.ConnectionSettings;
import io.covey.netty.internal.transport.Frame;
import io.covey.netty.internal.transport.Status;
import io.covey.netty.internal.transport.ThrottledLog;
import io.covey.rpc.Invocation;
import io.covey.rpc.Result;
import io.covey.rpc.RpcException;
import java.net.InetSocketAddress;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;

/** Takes each request to a worker and its service, and makes the reply. Thread-safe. */
final class Dispatcher {
  private static final byte[] NO_BODY = {};

  private final Hessian hessian;
  private final Exports exports;
  private final Workers workers;
  private final ConnectionSettings settings;
  private final Executor callbacks;
  private final ThrottledLog log = new ThrottledLog(Dispatcher.class);

  Dispatcher(
      Hessian hessian,
      Exports exports,
      Workers workers,
      ConnectionSettings settings,
      Executor callbacks) {
    this.hessian = hessian;
    this.exports = exports;
    this.workers = workers;
    this.settings = settings;
    this.callbacks = callbacks;
  }

  /** Never blocks. Passes on exactly one reply, on any thread, even if the request wants none. */
  void dispatch(Frame frame, InetSocketAddress caller, Consumer<Frame> replies) {
    Rejection rejection;
    if (frame.length() > settings.payloadBytes()) {
      rejection = new Rejection(Status.BAD_REQUEST, settings.tooLarge("request", frame.length()));
    } else if (frame.serialization() != Frame.HESSIAN2) {
      String reason = "serialization is " + frame.serialization() + "; expected 2, hessian2";
      rejection = new Rejection(Status.BAD_REQUEST, reason);
    } else if (workers.offer(() -> serve(frame, caller), reply -> reply.thenAccept(replies))) {
      return;
    } else {
      rejection = new Rejection(Status.OVERLOADED, workers.whyFull());
    }
    replies.accept(error(frame, caller, rejection));
  }

  private CompletableFuture<Frame> serve(Frame frame, InetSocketAddress caller) {
    try {
      Request request = Request.decode(frame.body(), hessian, exports);
      return invoke(request, caller)
          .handle(
              (result, failure) -> {
                try {
                  return failure == null
                      ? reply(frame, request, result)
                      : error(frame, caller, failure);
                } catch (Throwable unsendable) {
                  return error(frame, caller, unsendable);
                }
              });
    } catch (Throwable failure) {
      return CompletableFuture.completedFuture(error(frame, caller, failure));
    }
  }

  private CompletableFuture<Result> invoke(Request request, InetSocketAddress caller) {
    Arguments arguments = request.arguments();
    if (arguments.method() == MethodDescriptor.ECHO) {
      return CompletableFuture.completedFuture(Result.of(arguments.values()[0]));
    }
    Export export = request.export();
    var scope = new CallScope(export.service(), export.codec(), callbacks, caller);
    return Futures.invoke(
        export.invoker(), new Invocation(scope, arguments, request.attachments()));
  }

  private Frame reply(Frame frame, Request request, Result result) {
    if (!frame.wantsReply()) {
      if (result.hasException()) { // Nobody else will ever hear of it.
        log.warn("One-way call " + request + " threw " + Text.printable(result.getException()));
      }
      return frame.reply(Status.OK, NO_BODY);
    }
    byte[] body;
    try {
      Export export = request.export();
      Result sent = request.generic() ? export.translator().toGeneric(result) : result;
      body = export.codec().replies().encode(sent, request.takesAttachments());
    } catch (CodecException e) {
      throw new Rejection(
          Status.BAD_RESPONSE, "cannot encode the result of " + request + ": " + e.getMessage());
    }
    if (body.length > settings.payloadBytes()) {
      throw new Rejection(
          Status.SERIALIZATION_ERROR, settings.tooLarge("result of " + request, body.length));
    }
    return frame.reply(Status.OK, body);
  }

  /** Makes an error reply, and logs it. */
  Frame error(Frame frame, InetSocketAddress caller, Throwable failure) {
    Throwable cause = Futures.unwrap(failure);
    boolean ours = cause instanceof Rejection || cause instanceof RpcException;
    String text = Text.printable(ours && cause.getMessage() != null ? cause.getMessage() : cause);
    int status = statusOf(cause);
    log.warn("A request from " + caller + " failed with status " + status + ": " + text);
    return frame.reply(status, hessian.write(out -> out.writeString(text)));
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
