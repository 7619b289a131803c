package io.covey.cluster.internal.context;

import io.covey.cluster.internal.router.Routers;
import io.covey.cluster.internal.settings.SettingsResolver;
import io.covey.internal.call.Arguments;
import io.covey.internal.call.CallScope;
import io.covey.internal.call.MethodDescriptor;
import io.covey.internal.call.ServiceDescriptor;
import io.covey.internal.concurrent.Environment;
import io.covey.internal.protocol.Protocol;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.URL;
import java.util.Map;
import java.util.function.UnaryOperator;

/**
 * What all directories of one reference share.
 *
 * @param consumer the reference's own settings
 * @param filters wraps the invoker of each provider
 * @param <T> the service interface
 */
public record ReferenceContext<T>(
    ServiceDescriptor<T> service,
    URL consumer,
    Environment environment,
    Protocol protocol,
    Routers routers,
    AttemptBudget retryBudget,
    ReferenceCounters counters,
    UnaryOperator<Invoker<T>> filters) {

  public SettingsResolver newResolver() {
    return new SettingsResolver(consumer, environment.extensions());
  }

  /** The same reference, narrowed to one group; empty means providers without one. */
  public ReferenceContext<T> inGroup(String group) {
    return new ReferenceContext<>(
        service,
        consumer.withParameter("group", group),
        environment,
        protocol,
        routers,
        retryBudget,
        counters,
        filters);
  }

  /** A call without arguments or attachments, to work out routes ahead of the real ones. */
  public Invocation sampleCall(MethodDescriptor method) {
    var arguments = new Arguments(method, new Object[method.parameterTypes().size()]);
    return new Invocation(newScope(), arguments, Map.of());
  }

  public CallScope newScope() {
    return new CallScope(service, protocol.codec(service), environment.callbacks(), null);
  }
}
