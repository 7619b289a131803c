package io.covey.cluster.internal.reference;

import io.covey.internal.call.ServiceDescriptor;
import io.covey.rpc.Invoker;
import io.covey.rpc.URL;
import java.util.function.UnaryOperator;

/**
 * What an application asks of a reference.
 *
 * @param consumer the reference's own settings
 * @param callTelemetry wraps each call
 * @param attemptTelemetry wraps each attempt
 * @param inProcess wraps the way to the network, and turns off calls that stay in this application
 * @param <T> the service interface
 */
public record ReferenceSpec<T>(
    ServiceDescriptor<T> service,
    URL consumer,
    UnaryOperator<Invoker<T>> callTelemetry,
    UnaryOperator<Invoker<T>> attemptTelemetry,
    UnaryOperator<Invoker<T>> inProcess) {

  /** A reference without telemetry, which always calls over the network. */
  public static <T> ReferenceSpec<T> plain(ServiceDescriptor<T> service, URL consumer) {
    UnaryOperator<Invoker<T>> nothing = UnaryOperator.identity();
    return new ReferenceSpec<>(service, consumer, nothing, nothing, nothing);
  }
}
