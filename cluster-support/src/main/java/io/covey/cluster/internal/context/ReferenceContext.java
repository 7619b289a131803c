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
import java.util.function.LongSupplier;
import java.util.function.UnaryOperator;

/**
 * What all directories and strategies of one reference share. Thread-safe.
 *
 * @param <T> the service interface
 */
public final class ReferenceContext<T> {
  private final URL consumer;
  private final Shared<T> shared;

  /** The parts that stay the same when the reference is narrowed to one group. */
  private record Shared<T>(
      ServiceDescriptor<T> service,
      Environment environment,
      Protocol protocol,
      UnaryOperator<Invoker<T>> attemptLayers,
      LongSupplier subsetSeed,
      Routers routers,
      AttemptBudget retryBudget,
      ReferenceCounters counters,
      Selector<T> selector,
      RetryPauses retryPauses) {}

  /**
   * The context of a new reference.
   *
   * @param consumer the reference's own settings
   * @param attemptLayers wraps the invoker of each provider
   * @throws ConfigurationException if a router's name or setting is bad
   */
  public ReferenceContext(
      ServiceDescriptor<T> service,
      URL consumer,
      Environment environment,
      Protocol protocol,
      UnaryOperator<Invoker<T>> attemptLayers,
      LongSupplier subsetSeed) {
    this(
        consumer,
        new Shared<>(
            service,
            environment,
            protocol,
            attemptLayers,
            subsetSeed,
            new Routers(consumer, environment.extensions()),
            new AttemptBudget(environment.clock()),
            new ReferenceCounters(),
            new Selector<>(),
            new RetryPauses(environment.clock())));
  }

  private ReferenceContext(URL consumer, Shared<T> shared) {
    this.consumer = consumer;
    this.shared = shared;
  }

  /** The same reference, narrowed to one group; empty means providers without one. */
  public ReferenceContext<T> inGroup(String group) {
    return new ReferenceContext<>(consumer.withParameter("group", group), shared);
  }

  public URL consumer() {
    return consumer;
  }

  public ServiceDescriptor<T> service() {
    return shared.service();
  }

  public Environment environment() {
    return shared.environment();
  }

  public Protocol protocol() {
    return shared.protocol();
  }

  public UnaryOperator<Invoker<T>> attemptLayers() {
    return shared.attemptLayers();
  }

  /** What sets this application's subsets apart from those of all others. */
  public long subsetSeed() {
    return shared.subsetSeed().getAsLong();
  }

  public Routers routers() {
    return shared.routers();
  }

  public AttemptBudget retryBudget() {
    return shared.retryBudget();
  }

  public ReferenceCounters counters() {
    return shared.counters();
  }

  public Selector<T> selector() {
    return shared.selector();
  }

  public RetryPauses retryPauses() {
    return shared.retryPauses();
  }

  public SettingsResolver newResolver() {
    return new SettingsResolver(consumer, environment().extensions());
  }

  /** A call without arguments or attachments, to work out routes ahead of the real ones. */
  public Invocation sampleCall(MethodDescriptor method) {
    var arguments = new Arguments(method, new Object[method.parameterTypes().size()]);
    return new Invocation(newScope(), arguments, Map.of());
  }

  public CallScope newScope() {
    return new CallScope(service(), protocol().codec(service()), environment().callbacks(), null);
  }
}
