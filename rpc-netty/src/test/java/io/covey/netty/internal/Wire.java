package io.covey.netty.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.covey.internal.call.Arguments;
import io.covey.internal.call.AttemptOptions;
import io.covey.internal.call.CallScope;
import io.covey.internal.call.MethodDescriptor;
import io.covey.internal.call.ServiceDescriptor;
import io.covey.internal.protocol.Protocol;
import io.covey.internal.protocol.RemoteInvoker;
import io.covey.internal.protocol.Server;
import io.covey.rpc.FailureKind;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import io.covey.rpc.RpcException;
import io.covey.rpc.URL;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterEach;

/** What the tests share: protocols on loopback that are closed after each test. */
abstract class Wire {
  static final ServiceDescriptor<Shop> SHOP = ServiceDescriptor.of(Shop.class);
  static final int PATIENT_MILLIS = 60_000;

  final ExecutorService callbacks =
      Executors.newCachedThreadPool(task -> new Thread(task, "callback"));
  private final Deque<AutoCloseable> resources = new ArrayDeque<>();
  private final LeakWatch leaks = new LeakWatch();

  Protocol consumer = protocol("application=web33");
  Protocol provider = protocol("");

  @AfterEach
  void closeEverything() throws Exception {
    for (AutoCloseable resource : resources) {
      resource.close();
    }
    callbacks.shutdownNow();
    assertThat(leaks.stop()).isEmpty();
  }

  final <T extends AutoCloseable> T closing(T resource) {
    resources.push(resource);
    return resource;
  }

  final Protocol protocol(String parameters) {
    return closing(
        new DubboProtocol(
            URL.valueOf("app://127.0.0.1?" + parameters), callbacks, Wire.class.getClassLoader()));
  }

  static URL url(int port, String rest) {
    return URL.valueOf("dubbo://127.0.0.1:" + port + rest);
  }

  Server listen(String parameters) {
    return provider.listen(url(0, "?" + parameters));
  }

  /** An invoker that has connected. */
  RemoteInvoker<Shop> refer(int port, String rest) {
    RemoteInvoker<Shop> invoker = consumer.refer(SHOP, url(port, rest));
    get(invoker.firstConnect());
    return invoker;
  }

  /** A connected invoker of a new provider that answers like this. */
  RemoteInvoker<Shop> serve(Function<Invocation, Result> service) {
    Server server = listen("");
    export(server, "", service);
    return refer(server.port(), "");
  }

  static Server.Exporter export(Server server, String rest, Function<Invocation, Result> service) {
    return exportAsync(
        server, rest, call -> CompletableFuture.completedFuture(service.apply(call)));
  }

  static Server.Exporter exportAsync(
      Server server, String rest, Function<Invocation, CompletableFuture<Result>> service) {
    return server.export(SHOP, new Service(url(server.port(), rest), service));
  }

  static Result echo(Invocation call) {
    return Result.of(call.getArguments()[0]);
  }

  Invocation call(String name, Object... arguments) {
    return call(SHOP, name, arguments);
  }

  Invocation call(ServiceDescriptor<?> service, String name, Object... arguments) {
    MethodDescriptor method =
        service.methods().stream()
            .filter(m -> m.name().equals(name) && m.parameterTypes().size() == arguments.length)
            .findAny()
            .orElse(name.equals("$invoke") ? MethodDescriptor.INVOKE : MethodDescriptor.ECHO);
    var scope = new CallScope(service, consumer.codec(service), callbacks, null);
    return timeout(
        PATIENT_MILLIS, new Invocation(scope, new Arguments(method, arguments), Map.of()));
  }

  static Invocation timeout(int millis, Invocation call) {
    return call.asAttempt(new AttemptOptions(millis, false));
  }

  static <T> T get(Future<T> future) {
    try {
      return future.get(PATIENT_MILLIS, TimeUnit.MILLISECONDS);
    } catch (ExecutionException e) {
      throw RpcException.from(e);
    } catch (InterruptedException | TimeoutException e) {
      throw new AssertionError(e);
    }
  }

  static RpcException assertFails(Future<?> future, int code, FailureKind kind, String... words) {
    RpcException failure = catchThrowableOfType(RpcException.class, () -> get(future));
    assertThat(failure).hasMessageContainingAll(words).hasMessageNotContaining("\n");
    assertThat(failure.getKind()).as(failure.getMessage()).isEqualTo(kind);
    assertThat(failure.getCode()).as(failure.getMessage()).isEqualTo(code);
    return failure;
  }

  static void eventually(Callable<Boolean> condition) {
    Awaitility.await()
        .pollInterval(Duration.ofMillis(5))
        .atMost(Duration.ofMillis(PATIENT_MILLIS))
        .until(condition);
  }

  private record Service(URL getUrl, Function<Invocation, CompletableFuture<Result>> answer)
      implements Invoker<Shop> {
    @Override
    public Class<Shop> getInterface() {
      return Shop.class;
    }

    @Override
    public boolean isAvailable() {
      return true;
    }

    @Override
    public CompletableFuture<Result> invokeAsync(Invocation invocation) {
      return answer.apply(invocation);
    }

    @Override
    public void destroy() {}
  }
}
