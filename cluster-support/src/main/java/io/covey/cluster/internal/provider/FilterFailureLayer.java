package io.covey.cluster.internal.provider;

import static java.util.Objects.requireNonNull;

import io.covey.internal.call.CallFuture;
import io.covey.internal.call.CallRecord;
import io.covey.internal.call.CallStep;
import io.covey.internal.call.Futures;
import io.covey.internal.layer.Layer;
import io.covey.internal.text.Text;
import io.covey.rpc.FailureKind;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import io.covey.rpc.RpcException;
import java.util.concurrent.CompletableFuture;

/**
 * Stands outside a consumer's filters, and tells a filter's own failure from the provider's. A call
 * that a filter rejects would be rejected for every provider, so it fails at once.
 *
 * @param <T> the service interface
 */
final class FilterFailureLayer<T> extends Layer<T> {
  private final Provider<T> provider;

  FilterFailureLayer(Provider<T> provider, Invoker<T> filtered) {
    super(filtered);
    this.provider = provider;
  }

  @Override
  public CompletableFuture<Result> invokeAsync(Invocation invocation) {
    Invocation attempt = CallStep.forOneAttempt(invocation, provider.addresses());
    CallRecord record = requireNonNull(attempt.step()).record();
    var outcome = new CallFuture();
    outcome.waitFor(
        Futures.invoke(next, attempt),
        (result, failure) ->
            outcome.settle(result, failure == null ? null : judge(failure, record.stage())));
    return outcome;
  }

  private static Throwable judge(Throwable thrown, CallRecord.Stage stage) {
    if (stage == CallRecord.Stage.ATTEMPTED) {
      return thrown; // The provider gave no result, whatever the filters made of that.
    } else if (thrown instanceof RpcException failure && speaksForItself(failure, stage)) {
      return failure;
    }
    int code =
        thrown instanceof RpcException failure ? failure.getCode() : RpcException.UNKNOWN_EXCEPTION;
    return new RpcException(
        code, FailureKind.FUTILE, "a filter threw " + Text.printable(thrown), thrown);
  }

  /** Whether the filter chose a code or kind that says if another attempt is worth making. */
  private static boolean speaksForItself(RpcException failure, CallRecord.Stage stage) {
    boolean ofNestedCall = !failure.getAttempts().isEmpty();
    boolean plainRejection =
        stage == CallRecord.Stage.NEW
            && failure.getCode() == RpcException.UNKNOWN_EXCEPTION
            && failure.getKind() == FailureKind.OUTCOME_UNKNOWN;
    return !ofNestedCall && !plainRejection && !failure.isForbidden();
  }
}
