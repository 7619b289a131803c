package io.covey.netty.internal.client;

import io.covey.internal.call.LateReplies;
import io.covey.netty.internal.buffer.Bytes;
import io.covey.netty.internal.transport.Frame;
import io.covey.rpc.Invocation;
import io.covey.rpc.Result;
import io.covey.rpc.RpcException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * One attempt, and the future of its result. The connection ends it on the invocation's executor;
 * if anyone else completes it, the connection is told to forget it.
 */
final class PendingCall extends CompletableFuture<Result> {

  private final Connection connection;
  private final Target target;
  private final Invocation invocation;
  private Bytes body;
  private final long deadlineNanos;

  /** Given by the I/O thread, which alone reads it. */
  long id;

  /** Encodes the request, and throws {@link RpcException} if it cannot. */
  PendingCall(Connection connection, Target target, Invocation invocation) {
    this.connection = connection;
    this.target = target;
    this.invocation = invocation;
    this.body = target.encode(invocation);
    this.deadlineNanos =
        System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(invocation.attempt().timeoutMillis());
  }

  /** Gives the request away, once. */
  Frame takeRequest() {
    Frame request = Frame.request(id, !isOneWay(), body);
    release();
    return request;
  }

  int unsentBytes() {
    return body.length();
  }

  /** Takes the request off the connection's backlog, if it is still on it. */
  void release() {
    if (body.length() > 0) {
      connection.released(body.length());
      body = Bytes.NONE;
    }
  }

  boolean isOneWay() {
    return invocation.attempt().oneWay();
  }

  int timeoutMillis() {
    return invocation.attempt().timeoutMillis();
  }

  @Nullable LateReplies lateReplies() {
    return invocation.attempt().lateReplies();
  }

  long deadlineNanos() {
    return deadlineNanos;
  }

  void answered(Frame reply) {
    handOver(
        () -> {
          try {
            super.complete(target.decode(invocation, reply).withWireBytes(reply.length()));
          } catch (Throwable failure) {
            super.completeExceptionally(RpcException.from(failure));
          }
        });
  }

  void sentOneWay() {
    handOver(() -> super.complete(Result.empty()));
  }

  void failed(Failure failure) {
    handOver(() -> super.completeExceptionally(target.failure(invocation, failure)));
  }

  private void handOver(Runnable completion) {
    try {
      invocation.executor().execute(completion);
    } catch (RejectedExecutionException shutDown) {
      completion.run(); // The wrong thread is better than a caller who waits for ever.
    }
  }

  @Override
  public boolean complete(Result value) {
    return abandonedIf(super.complete(value));
  }

  @Override
  public boolean completeExceptionally(Throwable failure) {
    return abandonedIf(super.completeExceptionally(failure));
  }

  @Override
  public boolean cancel(boolean mayInterruptIfRunning) {
    return abandonedIf(super.cancel(mayInterruptIfRunning));
  }

  private boolean abandonedIf(boolean completed) {
    if (completed) {
      connection.forget(this);
    }
    return completed;
  }
}
