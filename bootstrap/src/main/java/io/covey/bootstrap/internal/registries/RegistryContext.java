package io.covey.bootstrap.internal.registries;

import static java.util.Objects.requireNonNullElse;

import io.covey.internal.call.Arguments;
import io.covey.internal.call.AttemptOptions;
import io.covey.internal.call.CallScope;
import io.covey.internal.call.Futures;
import io.covey.internal.call.ServiceDescriptor;
import io.covey.internal.concurrent.Environment;
import io.covey.internal.protocol.Protocol;
import io.covey.registry.RegistryFactory;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import io.covey.rpc.URL;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Lends registries the control thread, and the wire for asking an instance what it serves. */
final class RegistryContext implements RegistryFactory.Context {
  private static final AttemptOptions ATTEMPT = new AttemptOptions(5_000, false);

  private final ServiceDescriptor<MetadataService> service =
      ServiceDescriptor.named("org.apache.dubbo.metadata.MetadataService", MetadataService.class);
  private final Environment environment;
  private final Protocol protocol;

  RegistryContext(Environment environment, Protocol protocol) {
    this.environment = environment;
    this.protocol = protocol;
  }

  @Override
  public Executor notifications() {
    return environment.control();
  }

  @Override
  public CompletableFuture<List<URL>> servicesOf(URL metadataService, String revision) {
    return CompletableFuture.supplyAsync(
            () -> call(metadataService, revision), environment.blocking())
        .thenCompose(reply -> reply)
        .thenApply(result -> services(result, metadataService.getHost()));
  }

  private CompletableFuture<Result> call(URL metadataService, String revision) {
    var scope = new CallScope(service, protocol.codec(service), environment.callbacks(), null);
    var arguments = new Arguments(service.methods().get(0), new Object[] {revision});
    Invoker<MetadataService> invoker = protocol.refer(service, metadataService);
    return Futures.invoke(invoker, new Invocation(scope, arguments, Map.of()).asAttempt(ATTEMPT))
        .whenComplete((result, failure) -> invoker.destroy());
  }

  private static List<URL> services(Result result, String host) {
    if (result.hasException()) {
      throw new IllegalStateException("it threw " + result.getException());
    }
    if (!(result.getValue() instanceof MetadataService.Metadata metadata)
        || metadata.services == null) {
      throw new IllegalStateException("it does not know that revision");
    }
    return metadata.services.values().stream().map(service -> url(service, host)).toList();
  }

  private static URL url(MetadataService.Service service, String host) {
    var parameters = new HashMap<String, String>();
    BiConsumer<String, @Nullable String> set =
        (key, value) -> parameters.compute(key, (same, old) -> value == null ? old : value);
    if (service.params != null) {
      service.params.forEach(set);
    }
    set.accept("interface", service.name);
    set.accept("group", service.group);
    set.accept("version", service.version);
    return URL.of(
        requireNonNullElse(service.protocol, "dubbo"),
        host,
        Math.max(0, service.port),
        requireNonNullElse(service.path, parameters.getOrDefault("interface", "")),
        parameters);
  }
}
