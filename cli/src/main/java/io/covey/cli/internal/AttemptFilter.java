package io.covey.cli.internal;

import static java.util.Objects.requireNonNull;

import io.covey.internal.call.Futures;
import io.covey.rpc.Filter;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Records each attempt in the {@link AttemptLog}. Filters run below the strategy, so this works
 * with every strategy.
 */
final class AttemptFilter implements Filter {
  static final String NAME = "covey-cli-attempts";

  private @Nullable AttemptLog log;

  /** Called by the extension loader. */
  public void setAttemptLog(AttemptLog log) {
    this.log = log;
  }

  @Override
  public CompletableFuture<Result> invokeAsync(Invoker<?> next, Invocation invocation) {
    return requireNonNull(log).record(next.getUrl(), () -> Futures.invoke(next, invocation));
  }
}
