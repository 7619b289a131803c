package io.covey.cluster.internal.mock;

import io.covey.cluster.internal.directory.SnapshotDirectory;
import io.covey.cluster.internal.settings.MethodSettings;
import io.covey.cluster.internal.settings.MockSpec;
import io.covey.cluster.internal.settings.PerMethod;
import io.covey.cluster.internal.settings.Settings;
import io.covey.internal.call.CallFuture;
import io.covey.internal.call.Futures;
import io.covey.internal.layer.Layer;
import io.covey.internal.log.StormLog;
import io.covey.internal.text.Text;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import io.covey.rpc.RpcException;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Answers with the method's {@code mock} when the call fails, or at once if it is forced.
 *
 * @param <T> the service interface
 */
public final class MockLayer<T> extends Layer<T> {
  private static final Logger log = LoggerFactory.getLogger(MockLayer.class);

  private final SnapshotDirectory<T> directory;
  private final PerMethod<MockSpec, Mocks.Mock> mocks;
  private final StormLog warnings;

  /** Throws {@link ConfigurationException} if a mock cannot work. */
  public MockLayer(Invoker<T> next, SnapshotDirectory<T> directory) {
    super(next);
    this.directory = directory;
    var factory = new Mocks(directory.service(), directory.environment().extensions());
    this.mocks =
        new PerMethod<>(Settings.MOCK, directory.service(), directory.settings(), factory::of);
    this.warnings = new StormLog(log, directory.environment().clock());
  }

  @Override
  public CompletableFuture<Result> invokeAsync(Invocation invocation) {
    MethodSettings settings = directory.settings().of(invocation.getMethodName());
    Mocks.Mock mock = mockOf(invocation, settings);
    if (mock == null) {
      return next.invokeAsync(invocation);
    }
    if (settings.get(Settings.MOCK).orElseThrow().force()) {
      return mock.answer(invocation, null);
    }
    var outcome = new CallFuture();
    outcome.waitFor(
        Futures.invoke(next, invocation),
        (result, thrown) -> {
          RpcException failure = thrown == null ? null : RpcException.from(thrown);
          if (failure == null
              || failure.isBiz()
              || outcome.isAbandoned()
              || invocation.isAbandoned()) {
            outcome.settle(result, failure);
            return;
          }
          warnings.warn(() -> "Answering with the mock: " + Text.printable(failure.getMessage()));
          outcome.waitFor(mock.answer(invocation, failure), outcome::settle);
        });
    return outcome;
  }

  /** A mock that does not suit the method must not fail calls, unless it forbids them. */
  private Mocks.@Nullable Mock mockOf(Invocation invocation, MethodSettings settings) {
    try {
      return mocks.get(invocation.method(), settings);
    } catch (RpcException unsuited) {
      if (settings.get(Settings.MOCK).orElseThrow().force()) {
        throw unsuited;
      }
      warnings.warn(() -> "Calling " + invocation + " without a mock: " + unsuited.getMessage());
      return null;
    }
  }

  @Override
  public void destroy() {
    super.destroy();
    warnings.flush();
  }
}
