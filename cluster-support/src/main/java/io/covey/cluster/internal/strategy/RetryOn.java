package io.covey.cluster.internal.strategy;

import static java.util.Objects.requireNonNull;

import io.covey.cluster.internal.provider.Throws;
import io.covey.cluster.internal.settings.ExceptionNames;
import io.covey.cluster.internal.settings.Settings;
import io.covey.internal.reflect.ClassLoaders;
import io.covey.rpc.FailureKind;
import io.covey.rpc.Invocation;
import io.covey.rpc.Result;
import io.covey.rpc.RpcException;
import org.jspecify.annotations.Nullable;

/** Which endings of a call's attempts {@code retry.on} turns into failures that may be repeated. */
record RetryOn(BuiltInInvoker<?> strategy, Invocation invocation) {
  /**
   * The failure that an attempt's ending stands for, or null if {@code retry.on} does not name it.
   */
  @Nullable RpcException match(@Nullable Result result, @Nullable RpcException failure) {
    Throwable thrown = result == null ? null : result.getException();
    if (thrown == null && failure == null) {
      return null;
    }
    ExceptionNames names = strategy.settings(invocation).get(Settings.RETRY_ON);
    ClassLoader loader =
        ClassLoaders.around(
            strategy.getInterface(), strategy.environment().extensions().classLoader());
    if (thrown != null) {
      return names.matches(thrown, loader) ? FailureStory.threw(thrown) : null;
    }
    String withheld = Throws.withheldClass(requireNonNull(failure));
    return withheld != null && names.matchesWithheld(withheld, loader)
        ? new RpcException(
            failure.getCode(),
            FailureKind.OUTCOME_UNKNOWN,
            String.valueOf(failure.getMessage()),
            failure)
        : null;
  }
}
