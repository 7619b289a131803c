package io.covey.cluster.internal.directory;

import io.covey.cluster.Router;
import io.covey.cluster.internal.router.ExtensionStep;
import io.covey.cluster.internal.router.RouteStep;
import io.covey.cluster.internal.settings.SettingsResolver;
import io.covey.internal.Environment;
import io.covey.internal.call.Arguments;
import io.covey.internal.call.CallScope;
import io.covey.internal.call.MethodDescriptor;
import io.covey.internal.call.ServiceDescriptor;
import io.covey.internal.protocol.Protocol;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.URL;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/**
 * What all directories of one reference share.
 *
 * @param consumer the reference's own settings
 * @param routers the users' routers, in order
 * @param filters wraps the invoker of each provider
 * @param <T> the service interface
 */
public record ReferenceContext<T>(
    ServiceDescriptor<T> service,
    URL consumer,
    Environment environment,
    Protocol protocol,
    List<Router> routers,
    UnaryOperator<Invoker<T>> filters) {

  SettingsResolver newResolver() {
    return new SettingsResolver(consumer, environment.extensions());
  }

  List<RouteStep> extensionSteps() {
    return routers.stream().<RouteStep>map(router -> new ExtensionStep(router, consumer)).toList();
  }

  /** A call without arguments or attachments, to work out routes ahead of the real ones. */
  Invocation sampleCall(MethodDescriptor method) {
    var scope = new CallScope(service, protocol.codec(service), environment.callbacks(), null);
    var arguments = new Arguments(method, new Object[method.parameterTypes().size()]);
    return new Invocation(scope, arguments, Map.of());
  }
}
