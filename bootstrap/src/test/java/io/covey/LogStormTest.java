package io.covey;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.AppenderBase;
import io.covey.rpc.URL;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.slf4j.LoggerFactory;

/** What an operator reads, from consumer and providers together, while every call fails. */
class LogStormTest {
  private static final int CALLS = 1000;

  @RegisterExtension final Fleet fleet = new Fleet();

  private final List<String> lines = new CopyOnWriteArrayList<>();

  @BeforeEach
  void readTheLog() {
    var appender =
        new AppenderBase<ILoggingEvent>() {
          @Override
          protected void append(ILoggingEvent event) {
            lines.add(event.getFormattedMessage());
          }
        };
    appender.start();
    var covey = (Logger) LoggerFactory.getLogger("io.covey");
    Level before = covey.getLevel();
    covey.setLevel(Level.INFO);
    covey.addAppender(appender);
    fleet.<AutoCloseable>own(
        () -> {
          covey.detachAppender(appender);
          covey.setLevel(before);
        });
  }

  @ParameterizedTest
  @CsvSource({
    "failover,false",
    "failsafe,false",
    "failback,false",
    "forking,false",
    "broadcast,false",
    "failover,return null"
  })
  void aStormOfFailuresMakesAFewLines(String cluster, String mock) throws Exception {
    try (var gate = new Gate()) {
      Covey full =
          fleet.own(
              Covey.builder("full")
                  .host(Fleet.HOST)
                  .protocol(ProtocolConfig.onPort(0).threads(1).parameter("queues", "0"))
                  .build());
      String refusing =
          "dubbo://"
              + full.service(Greeter.class, Greeter.of(gate::pass))
                  .export()
                  .urls()
                  .get(0)
                  .getAddress();
      Covey consumer = fleet.own(Fleet.builder("consumer").build());
      Fleet.reference(consumer).url(refusing).get().greetLater("holds the thread");
      gate.awaitCall();
      Greeter greeter =
          Fleet.reference(consumer)
              .url(refusing + ";dubbo://" + fleet.deadAddress())
              .cluster(cluster)
              .mock(mock)
              .get();
      long start = System.nanoTime();
      lines.clear();

      for (int i = 0; i < CALLS; i++) {
        assertThat(greeter.greetLater("Ann").exceptionally(failure -> null).join()).isNull();
      }

      long periods = 1 + Duration.ofNanos(System.nanoTime() - start).toSeconds() / 10;
      assertThat(full.snapshot().ports().get(0).pools().get(0).refused()).isPositive();
      assertThat(lines).isNotEmpty().hasSizeLessThanOrEqualTo((int) (15 * periods));
    }
  }

  @Test
  void anOutageIsOneLineAndItsEndAnother() {
    Covey first = fleet.own(Fleet.builder("provider").build());
    URL url = first.service(Greeter.class, Greeter.of(name -> name)).export().urls().get(0);
    first.close();
    Covey consumer = fleet.own(Fleet.builder("consumer").build());
    Fleet.reference(consumer).url("dubbo://" + url.getAddress()).check(false).get();
    String about = "Provider " + url.getAddress();
    Fleet.await().until(() -> lines.stream().anyMatch(line -> line.startsWith(about)));

    Covey second =
        fleet.own(Covey.builder("provider").host(Fleet.HOST).port(url.getPort()).build());
    second.service(Greeter.class, Greeter.of(name -> name)).export();

    Fleet.await().until(() -> lines.contains(about + " is connected again"));
    assertThat(lines).filteredOn(line -> line.startsWith(about)).hasSize(2);
  }
}
