package io.covey.bench.scale;

import static java.util.Objects.requireNonNull;

import io.covey.bench.node.Echo;
import io.covey.cluster.internal.reference.ReferenceFactory;
import io.covey.cluster.internal.reference.ReferenceSpec;
import io.covey.internal.call.Arguments;
import io.covey.internal.call.CallScope;
import io.covey.internal.call.MethodDescriptor;
import io.covey.internal.call.ServiceDescriptor;
import io.covey.internal.concurrent.Clock;
import io.covey.internal.concurrent.ControlQueue;
import io.covey.internal.concurrent.Environment;
import io.covey.internal.extension.Extensions;
import io.covey.registry.Registry;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.URL;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.random.RandomGenerator;

/**
 * The real consumer pipeline over a {@link StubWire}. Providers alternate between north and south
 * and, two by two, between blue and green, so the rules leave a call about a quarter of them.
 */
final class Stage implements Clock, AutoCloseable {
  static final String SERVICE = Echo.class.getName();

  static final Map<String, String> RULES =
      Map.of(
          SERVICE + "::.condition-router",
          """
          configVersion: v3.0
          force: true
          conditions:
            - method = echo => region = north
          """,
          "shop.tag-router",
          """
          configVersion: v3.0
          force: true
          tags:
            - name: grey
              match:
                - {key: lane, value: {exact: green}}
          """);

  final StubWire wire = new StubWire();
  final Extensions extensions = new Extensions(Stage.class.getClassLoader());
  final ExecutorService control = Executors.newSingleThreadExecutor();

  private final ScheduledThreadPoolExecutor timers = new ScheduledThreadPoolExecutor(1);
  private final ServiceDescriptor<Echo> service = ServiceDescriptor.of(Echo.class);
  private final CallScope scope = new CallScope(service, wire, Runnable::run, null);
  private final MethodDescriptor echo =
      service.methods().stream()
          .filter(method -> method.name().equals("echo"))
          .findAny()
          .orElseThrow();
  private final Map<String, Object> tagged = Map.of("dubbo.tag", "grey");

  Stage() {
    timers.setRemoveOnCancelPolicy(true);
  }

  /** An entry like those that Dubbo registers. Nothing dials its address. */
  static String provider(int number) {
    return ("dubbo://127.1.%s.%s:20880/%s?application=shop&deprecated=false&dubbo=2.0.2&dynamic=true"
            + "&generic=false&interface=%3$s&lane=%s&methods=echo,echoAsync,echoBytes,echoOrder"
            + "&region=%s&release=3.3.7&side=provider&timestamp=%s")
        .formatted(
            number / 250,
            number % 250 + 1,
            SERVICE,
            number / 2 % 2 == 0 ? "green" : "blue",
            number % 2 == 0 ? "north" : "south",
            1_700_000_000_000L + number);
  }

  static URL consumer(String balancer) {
    return URL.valueOf(
        "consumer://127.0.0.1/%s?application=web&side=consumer&interface=%1$s&loadbalance=%s"
            .formatted(SERVICE, balancer));
  }

  /** Makes a reference, and checks that both rules steer its calls. */
  Invoker<Echo> refer(Registry registry, String balancer) {
    RandomGenerator random = () -> ThreadLocalRandom.current().nextLong();
    var environment =
        new Environment(
            this,
            random,
            Runnable::run,
            Runnable::run,
            new ControlQueue(control),
            extensions,
            Integer.MAX_VALUE);
    Invoker<Echo> reference =
        new ReferenceFactory(environment, wire)
            .discovered(ReferenceSpec.plain(service, consumer(balancer)), List.of(registry))
            .invoker();
    for (int i = 0; i < 100; i++) {
      URL reached = call(reference);
      if (!reached.getParameter("region", "").equals("north")
          || !reached.getParameter("lane", "").equals("green")) {
        throw new IllegalStateException("The rules are not in force: a call reached " + reached);
      }
    }
    return reference;
  }

  /** Makes a tagged call, and returns the provider that it reached. */
  URL call(Invoker<Echo> reference) {
    var invocation = new Invocation(scope, new Arguments(echo, new Object[] {"text"}), tagged);
    return (URL) requireNonNull(reference.invokeAsync(invocation).join().getValue());
  }

  @Override
  public long nanoTime() {
    return System.nanoTime();
  }

  @Override
  public long currentTimeMillis() {
    return System.currentTimeMillis();
  }

  @Override
  public Timer schedule(Runnable task, Duration delay) {
    var scheduled = timers.schedule(task, delay.toNanos(), TimeUnit.NANOSECONDS);
    return () -> scheduled.cancel(false);
  }

  @Override
  public void close() {
    timers.shutdownNow();
    control.shutdownNow();
  }
}
