package io.covey.cluster.internal.explain;

import io.covey.cluster.internal.context.ReferenceContext;
import io.covey.cluster.internal.directory.RegistryDirectory;
import io.covey.cluster.internal.provider.ProviderList;
import io.covey.cluster.internal.router.RouteDecision;
import io.covey.cluster.internal.settings.MethodSettings;
import io.covey.internal.call.Arguments;
import io.covey.internal.call.GenericCall;
import io.covey.internal.call.MethodDescriptor;
import io.covey.internal.call.ServiceDescriptor;
import io.covey.internal.concurrent.Environment;
import io.covey.internal.protocol.Protocol;
import io.covey.registry.Registry;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.GenericService;
import io.covey.rpc.Invocation;
import io.covey.rpc.URL;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/**
 * A consumer's real directory, for one group, asked about calls that are never sent. It ends with
 * its registry and protocol.
 */
public final class RouteExplainer {
  private final RegistryDirectory<GenericService> directory;

  /** Starts watching. Throws {@link ConfigurationException} if a consumer's setting is bad. */
  public RouteExplainer(
      URL consumer, Registry registry, Environment environment, Protocol protocol) {
    var reference =
        new ReferenceContext<>(
            ServiceDescriptor.generic(consumer.getServiceInterface()),
            consumer,
            environment,
            protocol,
            remote -> remote,
            () -> 0);
    directory = new RegistryDirectory<>(reference, registry);
  }

  /** Completes once providers and rules have been read. Ask nothing before. */
  public CompletableFuture<Void> loaded() {
    return directory.loaded();
  }

  /** Those that can be called, before routing. */
  public ProviderList<GenericService> providers() {
    return directory.getAllInvokers();
  }

  /** The settings of the call as a whole; each provider has its own for an attempt. */
  public MethodSettings settings(String method) {
    return directory.settings().of(method);
  }

  public List<RouteDecision<GenericService>> route(
      GenericCall call, Map<String, Object> attachments) {
    return directory.routers().explain(providers(), invocation(call, attachments));
  }

  /** Whom these verdicts of {@link #route} leave. */
  public ProviderList<GenericService> left(List<RouteDecision<GenericService>> verdicts) {
    return verdicts.isEmpty() ? providers() : verdicts.get(verdicts.size() - 1).kept();
  }

  /** What each condition of one rule, taken alone, does with a call that matches it. */
  public List<RouteDecision<GenericService>> onMatch(String ruleKey) {
    var any = new GenericCall(MethodDescriptor.ECHO.name(), null, new Object[0]);
    return directory.routers().onMatch(ruleKey, providers(), invocation(any, Map.of()));
  }

  private Invocation invocation(GenericCall call, Map<String, Object> attachments) {
    var arguments = new Arguments(MethodDescriptor.INVOKE, call.packed());
    return new Invocation(directory.newScope(), arguments, attachments);
  }
}
