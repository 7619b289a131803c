package io.covey;

import static io.covey.Fleet.await;
import static org.assertj.core.api.Assertions.assertThat;

import io.covey.rpc.FailureKind;
import io.covey.rpc.RpcException;
import io.covey.rpc.URL;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The adaptive limit, ejection, {@code retry.on} and {@code subset}, on real sockets. */
class OverloadTest {
  @RegisterExtension final Fleet fleet = new Fleet();

  private final SimpleMeterRegistry meters = new SimpleMeterRegistry();

  private Covey measured(String application) {
    return fleet.own(
        Fleet.builder(application).telemetry(MicrometerTelemetry.metrics(meters)).build());
  }

  private double counted(String name) {
    return meters.get(name).functionCounter().count();
  }

  private static Snapshot.Reference referenceOf(Covey consumer) {
    return consumer.snapshot().references().get(0);
  }

  private static String addresses(Stream<URL> providers) {
    return providers.map(URL::getAddress).collect(Collectors.joining(";"));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void eitherEndShedsLoadAndSaysSo(boolean atProvider) {
    var slot = new Semaphore(1, true);
    Greeter queueing =
        Greeter.of(
            name -> {
              slot.acquireUninterruptibly();
              LockSupport.parkNanos(10_000_000);
              slot.release();
              return name;
            });
    Covey provider = measured("provider");
    URL url =
        provider
            .service(Greeter.class, queueing)
            .parameter("adaptive.limit", "" + atProvider)
            .export()
            .urls()
            .get(0);
    Covey consumer = measured("consumer");
    Greeter greeter =
        consumer
            .reference(Greeter.class)
            .url(url.getAddress())
            .timeout(Duration.ofMillis(200))
            .retries(0)
            .parameter("adaptive.limit", "" + !atProvider)
            .get();
    var refusal = new CompletableFuture<RpcException>();
    Supplier<Map<String, Integer>> limits =
        () ->
            atProvider
                ? provider.snapshot().services().get(0).limits()
                : referenceOf(consumer).providers().get(0).limits();
    String side = atProvider ? "covey.provider" : "covey.consumer";

    await()
        .untilAsserted(
            () -> {
              for (int i = 0; i < 4; i++) {
                Style.FUTURE
                    .start(greeter, "Ann")
                    .whenComplete(
                        (answer, failure) -> {
                          if (failure != null
                              && RpcException.from(failure)
                                  .getMessage()
                                  .contains("adaptive.limit=true")) {
                            refusal.complete(RpcException.from(failure));
                          }
                        });
              }
              assertThat(refusal).isDone();
              assertThat(limits.get()).hasSize(1);
              assertThat(meters.get(side + ".limited").gauge().value()).isOne();
            });

    assertThat(refusal.join().getKind())
        .isEqualTo(atProvider ? FailureKind.REFUSED : FailureKind.NOT_SENT);
    assertThat(counted(side + ".shed")).isPositive();
    assertThat(provider.snapshot().services().get(0).shed() > 0).isEqualTo(atProvider);
    assertThat(referenceOf(consumer).shed() > 0).isEqualTo(!atProvider);
    await().until(() -> limits.get().isEmpty());
  }

  @ParameterizedTest
  @EnumSource
  void aProviderThatThrowsIsRetriedElsewhereAndEjected(Style style) {
    URL broken =
        fleet.unlistedProvider(
            name -> {
              throw new IllegalStateException("the pool is closed");
            });
    Covey consumer = measured("consumer");
    Greeter greeter =
        Fleet.reference(consumer)
            .url(addresses(Stream.of(broken, fleet.unlistedProvider(name -> name))))
            .parameter("retry.on", "java.lang.IllegalStateException")
            .parameter("retry.budget", "false")
            .get();

    await()
        .until(
            () -> {
              assertThat(style.start(greeter, "Ann").join()).isEqualTo("Ann");
              return referenceOf(consumer).ejections() > 0;
            });

    assertThat(referenceOf(consumer).providers().get(0).ejectedBecause())
        .contains("100% of calls throw");
    assertThat(counted("covey.consumer.retries.exception"))
        .isPositive()
        .isEqualTo((double) referenceOf(consumer).exceptionRetries());
  }

  @Test
  void aSubsetPassesOverDeadAddressesAndLeavesTheRestOnStandby() throws IOException {
    var listed = new ArrayList<String>();
    for (int i = 0; i < 4; i++) {
      String number = String.valueOf(i);
      listed.add(fleet.unlistedProvider(name -> number).getAddress());
      listed.add(fleet.deadAddress());
    }
    Covey consumer = measured("consumer");
    Greeter greeter =
        Fleet.reference(consumer)
            .url(String.join(";", listed))
            .parameter("subset", "2")
            .retries(0)
            .get();
    var answered = new HashSet<String>();

    await()
        .until(
            () -> {
              answered.add(greeter.greet("Ann"));
              return answered.size() == 2;
            });

    assertThat(referenceOf(consumer).providers())
        .filteredOn(Snapshot.Provider::connected)
        .hasSize(2);
    assertThat(referenceOf(consumer).providers())
        .filteredOn(Snapshot.Provider::standby)
        .hasSizeGreaterThanOrEqualTo(2);
    assertThat(meters.get("covey.consumer.providers").tag("state", "standby").gauge().value())
        .isGreaterThanOrEqualTo(2);
  }
}
