package io.covey.cluster;

import io.covey.cluster.fixture.Unprintable;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import io.covey.rpc.RpcContext;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;

/**
 * What a schedule's extensions do. It depends only on the seed and the call, so it is the same on
 * every thread. All of them put the call's number into the context, if that is even.
 */
final class Misbehaviour {
  static final String ATTACHMENT = "extension";

  private final long seed;

  Misbehaviour(long seed) {
    this.seed = seed;
  }

  private static int idOf(Invocation invocation) {
    return Integer.parseInt((String) invocation.getArguments()[0]);
  }

  private int draw(Invocation invocation, int purpose, int bound) {
    return new SplittableRandom(seed + idOf(invocation) * 2L + purpose).nextInt(bound);
  }

  CompletableFuture<Result> filter(Invoker<?> next, Invocation invocation) {
    if (idOf(invocation) % 2 == 0) {
      RpcContext.getContext().setAttachment(ATTACHMENT, String.valueOf(idOf(invocation)));
    }
    return switch (draw(invocation, 0, 24)) {
      case 0 -> throw new IllegalArgumentException("bad input");
      case 1 -> throw new StackOverflowError();
      case 2 -> throw new Unprintable();
      case 3 -> null;
      case 4 -> CompletableFuture.completedFuture(null);
      case 5 -> CompletableFuture.completedFuture(Result.of("cached"));
      case 6 -> next.invokeAsync(invocation).thenApply(result -> null);
      case 7 ->
          next.invokeAsync(invocation)
              .thenApply(
                  result -> {
                    throw new IllegalStateException("in a completion");
                  });
      case 8, 9, 10 ->
          next.invokeAsync(invocation)
              .whenComplete(
                  (result, failure) -> RpcContext.getContext().setAttachment("late", "set"));
      default -> next.invokeAsync(invocation);
    };
  }

  /** For the router and the balancer, which also see calls that only work out routes. */
  boolean choosing(Invocation invocation) {
    int drawn = invocation.getAttachment(Schedule.CALLER) == null ? -1 : draw(invocation, 1, 30);
    if (drawn == 0) {
      throw new IllegalStateException("cannot choose");
    }
    return drawn != 1;
  }
}
