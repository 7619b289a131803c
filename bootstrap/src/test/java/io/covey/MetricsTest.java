package io.covey;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import io.covey.rpc.GenericService;
import io.covey.rpc.URL;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.URI;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Reads the meters as Prometheus does: as text, over HTTP. */
class MetricsTest {
  @RegisterExtension final Fleet fleet = new Fleet();

  private final PrometheusMeterRegistry meters =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  private URI endpoint;

  @BeforeEach
  void serveTheScrape() throws IOException {
    HttpServer http =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    http.createContext(
        "/metrics",
        exchange -> {
          try (exchange) {
            exchange.sendResponseHeaders(200, 0);
            meters.scrape(exchange.getResponseBody());
          }
        });
    http.start();
    fleet.<AutoCloseable>own(() -> http.stop(0));
    endpoint = URI.create("http://" + Fleet.HOST + ':' + http.getAddress().getPort() + "/metrics");
  }

  private List<String> series(String name, String... labels) throws IOException {
    try (InputStream body = endpoint.toURL().openConnection(Proxy.NO_PROXY).getInputStream()) {
      return new String(body.readAllBytes(), UTF_8)
          .lines()
          .filter(line -> line.startsWith(name + '{'))
          .filter(line -> Stream.of(labels).allMatch(line.replace("\"", "")::contains))
          .toList();
    }
  }

  private double scraped(String name, String... labels) throws IOException {
    List<String> lines = series(name, labels);
    assertThat(lines).as(name).isNotEmpty();
    return lines.stream()
        .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
        .sum();
  }

  private Covey measured(String application) throws Exception {
    return fleet.own(
        Fleet.builder(application)
            .registry(fleet.zooKeeper() + "?timeout=60000")
            .telemetry(MicrometerTelemetry.metrics(meters))
            .build());
  }

  @ParameterizedTest
  @EnumSource
  void bothSidesOfACallAreCounted(Style style) throws Exception {
    measured("provider").service(Greeter.class, Greeter.of(String::strip)).export();
    Covey consumer = measured("consumer");
    Greeter greeter = Fleet.reference(consumer).get();
    Fleet.reference(consumer).get();

    style.start(greeter, "Ann").join();
    assertThatThrownBy(() -> greeter.greet(null)).isInstanceOf(NullPointerException.class);

    for (String timer : List.of("consumer_calls", "consumer_attempts", "provider_requests")) {
      String name = "covey_" + timer + "_seconds";
      assertThat(scraped(name + "_count", "service=io.covey.Greeter", "outcome=success")).isOne();
      assertThat(scraped(name + "_count", "method=greet,", "outcome=exception")).isOne();
      assertThat(scraped(name + "_sum")).isPositive();
    }
    assertThat(scraped("covey_consumer_providers", "state=healthy")).isEqualTo(2);
    assertThat(scraped("covey_registry_connected", "application=consumer")).isOne();
    assertThat(scraped("covey_pool_threads", "pool=shared")).isEqualTo(200);
    consumer.close();
    assertThat(series("covey_consumer_providers")).isEmpty();
  }

  @Test
  void refusalsDeniedRetriesAndEjectionsAreCounted() throws Exception {
    try (var gate = new Gate()) {
      Covey full = measured("full");
      URL url =
          full.service(Greeter.class, Greeter.of(gate::pass))
              .parameter("threads", "1")
              .parameter("queues", "0")
              .export()
              .urls()
              .get(0);
      Covey consumer = measured("consumer");
      Fleet.reference(consumer)
          .url("dubbo://" + url.getAddress())
          .get()
          .greetLater("holds the thread");
      gate.awaitCall();
      fleet.provider(name -> name);
      Greeter greeter =
          Fleet.reference(consumer)
              .loadBalance("roundrobin")
              .parameter("retry.budget.percent", "0")
              .parameter("retry.budget.min", "0")
              .parameter("eject.failures", "1")
              .parameter("eject.time", "600000")
              .get();

      Fleet.await()
          .until(
              () -> greeter.greetLater("Ann").handle((answer, failure) -> failure != null).join());

      assertThat(scraped("covey_consumer_attempts_seconds_count", "outcome=refused")).isOne();
      assertThat(scraped("covey_consumer_retries_denied_total")).isOne();
      assertThat(scraped("covey_consumer_ejections_total")).isOne();
      assertThat(scraped("covey_consumer_providers", "state=ejected")).isOne();
      assertThat(scraped("covey_pool_refused_total", "pool=io.covey.Greeter")).isOne();
      assertThat(scraped("covey_pool_busy", "pool=io.covey.Greeter")).isOne();
      assertThat(scraped("covey_provider_in_flight")).isOne();
    }
  }

  @Test
  void hedgesAndFailbackAreCounted() throws Exception {
    try (var gate = new Gate()) {
      String urls =
          "dubbo://"
              + fleet.unlistedProvider(gate::pass).getAddress()
              + ";dubbo://"
              + fleet.unlistedProvider(gate::pass).getAddress();
      Covey consumer = measured("consumer");
      Greeter hedging =
          Fleet.reference(consumer)
              .url(urls)
              .cluster("hedging")
              .parameter("hedge.delay", "1")
              .parameter("hedge.percent", "100")
              .get();
      Fleet.await().until(() -> scraped("covey_consumer_providers", "state=healthy") == 2);
      Greeter queueing =
          Fleet.reference(consumer)
              .url("dubbo://" + fleet.deadAddress())
              .check(false)
              .cluster("failback")
              .parameter("failbacktasks", "1")
              .parameter("failback.period", "600000")
              .get();

      hedging.greetLater("Ann");
      IntStream.range(0, 3).forEach(i -> queueing.greet("Ann"));

      Fleet.await().until(() -> scraped("covey_consumer_hedges_total") == 1);
      assertThat(scraped("covey_failback_waiting")).isOne();
      assertThat(scraped("covey_failback_drops_total")).isEqualTo(2);
    }
  }

  @Test
  void madeUpMethodsShareALabelOnBothSides() throws Exception {
    measured("provider")
        .genericService("example.Any", (method, types, arguments) -> method)
        .export();
    GenericService any =
        measured("consumer").genericReference("example.Any").timeout(Fleet.PATIENCE).get();

    IntStream.range(0, 150).forEach(i -> any.$invoke("m" + i, new String[0], new Object[0]));

    for (String timer : List.of("consumer_calls", "consumer_attempts", "provider_requests")) {
      assertThat(series("covey_" + timer + "_seconds_count")).hasSize(101);
      assertThat(scraped("covey_" + timer + "_seconds_count", "method=(other)")).isEqualTo(50);
    }
  }
}
