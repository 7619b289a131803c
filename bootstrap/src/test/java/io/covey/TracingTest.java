package io.covey;

import static org.assertj.core.api.Assertions.assertThat;

import io.covey.rpc.Filter;
import io.covey.rpc.Invocation;
import io.covey.rpc.Invoker;
import io.covey.rpc.Result;
import io.covey.rpc.RpcContext;
import io.covey.rpc.RpcException;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationHandler.FirstMatchingCompositeObservationHandler;
import io.micrometer.observation.ObservationRegistry;
import io.micrometer.tracing.handler.DefaultTracingObservationHandler;
import io.micrometer.tracing.handler.PropagatingReceiverTracingObservationHandler;
import io.micrometer.tracing.handler.PropagatingSenderTracingObservationHandler;
import io.micrometer.tracing.otel.bridge.OtelCurrentTraceContext;
import io.micrometer.tracing.otel.bridge.OtelPropagator;
import io.micrometer.tracing.otel.bridge.OtelTracer;
import io.opentelemetry.api.trace.StatusCode;
import io.opentelemetry.api.trace.propagation.W3CTraceContextPropagator;
import io.opentelemetry.context.propagation.ContextPropagators;
import io.opentelemetry.sdk.common.CompletableResultCode;
import io.opentelemetry.sdk.trace.SdkTracerProvider;
import io.opentelemetry.sdk.trace.data.SpanData;
import io.opentelemetry.sdk.trace.export.SimpleSpanProcessor;
import io.opentelemetry.sdk.trace.export.SpanExporter;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The spans that OpenTelemetry makes of calls over sockets. */
class TracingTest {
  @RegisterExtension final Fleet fleet = new Fleet();

  private final List<SpanData> spans = new CopyOnWriteArrayList<>();
  private final ObservationRegistry observations = ObservationRegistry.create();

  @BeforeEach
  void collectSpans() {
    var exporter =
        new SpanExporter() {
          @Override
          public CompletableResultCode export(Collection<SpanData> ended) {
            spans.addAll(ended);
            return flush();
          }

          @Override
          public CompletableResultCode flush() {
            return CompletableResultCode.ofSuccess();
          }

          @Override
          public CompletableResultCode shutdown() {
            return flush();
          }
        };
    var otel =
        fleet
            .own(
                SdkTracerProvider.builder()
                    .addSpanProcessor(SimpleSpanProcessor.create(exporter))
                    .build())
            .get("test");
    var tracer = new OtelTracer(otel, new OtelCurrentTraceContext(), event -> {});
    var w3c =
        new OtelPropagator(
            ContextPropagators.create(W3CTraceContextPropagator.getInstance()), otel);
    observations
        .observationConfig()
        .observationHandler(
            new FirstMatchingCompositeObservationHandler(
                new PropagatingSenderTracingObservationHandler<>(tracer, w3c),
                new PropagatingReceiverTracingObservationHandler<>(tracer, w3c),
                new DefaultTracingObservationHandler(tracer)));
  }

  private Covey traced() {
    return fleet.own(
        Fleet.builder("traced").telemetry(MicrometerTelemetry.tracing(observations)).build());
  }

  private static String serve(Covey covey, Greeter greeter) {
    return "dubbo://" + covey.service(Greeter.class, greeter).export().urls().get(0).getAddress();
  }

  /** The children of a span, each as the first word of its name, with ! if it failed. */
  private String below(String parentId) {
    return spans.stream()
        .filter(span -> span.getParentSpanId().equals(parentId))
        .map(
            span ->
                span.getName().replaceAll(" .*", "")
                    + (span.getStatus().getStatusCode() == StatusCode.ERROR ? "!" : "")
                    + '('
                    + below(span.getSpanId())
                    + ')')
        .sorted()
        .collect(Collectors.joining(" "));
  }

  private void assertOneTrace(String tree) {
    assertThat(below("0".repeat(16))).isEqualTo(tree);
    assertThat(spans.stream().map(SpanData::getTraceId).distinct()).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aRetriedCallOverTwoHopsIsOneTrace(boolean async) {
    String back =
        serve(
            traced(),
            Greeter.of(name -> RpcContext.getServerAttachment().getAttachment("traceparent")));
    Covey middle = traced();
    Greeter onward = Fleet.reference(middle).url(back).get();
    String hop = serve(middle, Greeter.of(onward::greet));
    Greeter greeter =
        Fleet.reference(traced())
            .url(hop)
            .filters("refuse-once")
            .parameter("retry.backoff", "5")
            .get();

    String seen =
        Observation.createNotStarted("root", observations)
            .observe(() -> async ? greeter.greetLater("Ann").join() : greeter.greet("Ann"));

    assertOneTrace("root(call(attempt!() attempt(request(call(attempt(request()))))))");
    SpanData last =
        spans.stream()
            .filter(span -> span.getName().startsWith("request"))
            .findFirst()
            .orElseThrow();
    assertThat(seen).isEqualTo("00-" + last.getTraceId() + '-' + last.getParentSpanId() + "-01");
  }

  @Test
  void aCallFromAContinuationStaysInTheTrace() {
    try (var gate = new Gate()) {
      Greeter greeter =
          Fleet.reference(traced()).url(serve(traced(), Greeter.of(gate::pass))).get();

      CompletableFuture<String> both =
          Observation.createNotStarted("root", observations)
              .observe(() -> greeter.greetLater("Ann").thenCompose(greeter::greetLater));
      gate.open();
      both.join();

      assertOneTrace("root(call(attempt(request())) call(attempt(request())))");
    }
  }

  @Test
  void aCallFromAProvidersOwnThreadAndOneInProcessStayInTheTrace() {
    Covey covey = traced();
    covey.service(Greeter.class, Greeter.of(name -> name)).group("local").export();
    Greeter local = covey.reference(Greeter.class).group("local").get();
    Executor elsewhere = RpcContext.propagating(task -> new Thread(task).start());
    String hop =
        serve(
            covey,
            Greeter.of(
                name -> CompletableFuture.supplyAsync(() -> local.greet(name), elsewhere).join()));

    Fleet.reference(traced()).url(hop).get().greet("Ann");

    assertOneTrace("call(attempt(request(call(request()))))");
  }

  /** Fails the first attempt of a reference. */
  public static final class RefuseOnce implements Filter {
    private final AtomicBoolean refused = new AtomicBoolean();

    @Override
    public CompletableFuture<Result> invokeAsync(Invoker<?> next, Invocation invocation) {
      if (refused.compareAndSet(false, true)) {
        throw new RpcException(RpcException.LIMIT_EXCEEDED_EXCEPTION, "not now");
      }
      return next.invokeAsync(invocation);
    }
  }
}
