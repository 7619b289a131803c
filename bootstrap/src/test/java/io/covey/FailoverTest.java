package io.covey;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.covey.rpc.FailureKind;
import io.covey.rpc.RpcException;
import java.net.ConnectException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Whichever provider is asked first misbehaves, so no test depends on the balancer's luck. */
class FailoverTest {
  @RegisterExtension final Fleet fleet = new Fleet();

  private final List<String> asked = new CopyOnWriteArrayList<>();

  private boolean isFirstAsked(String provider) {
    asked.add(provider);
    return asked.get(0).equals(provider);
  }

  @ParameterizedTest
  @EnumSource
  void aCallOutlivesTheProviderThatWasRunningIt(Style style) throws Exception {
    var links = new ConcurrentHashMap<String, Link>();
    for (String provider : List.of("a", "b")) {
      Link link =
          fleet.mortalProvider(
              name -> {
                if (isFirstAsked(provider)) {
                  links.get(provider).close();
                }
                return provider;
              });
      links.put(provider, link);
    }
    Greeter greeter = fleet.reference().timeout(Duration.ofHours(1)).get();

    String answer = style.greet(greeter, "Ann");

    assertThat(asked).containsExactlyInAnyOrder("a", "b").endsWith(answer);
  }

  @ParameterizedTest
  @EnumSource
  void aDeadProviderThatIsStillListedFailsNoCall(Style style) throws Exception {
    Link doomed = fleet.mortalProvider(name -> "doomed");
    fleet.provider(name -> "alive");
    Greeter greeter = fleet.reference().get();
    Fleet.await().until(() -> style.greet(greeter, "Ann").equals("doomed"));

    doomed.close();

    assertThat(Stream.generate(() -> style.greet(greeter, "Ann")).limit(50)).containsOnly("alive");
    assertThat(fleet.listed()).hasSize(2);
  }

  @ParameterizedTest
  @EnumSource
  void aSlowProviderIsLeftForAnother(Style style) throws Exception {
    try (var gate = new Gate()) {
      for (String provider : List.of("a", "b")) {
        fleet.provider(name -> isFirstAsked(provider) ? gate.pass(provider) : provider);
      }
      // On a busy machine even the quick provider may need several tries.
      Greeter greeter = fleet.reference().timeout(Duration.ofMillis(300)).retries(100).get();

      String answer = style.greet(greeter, "Ann");

      assertThat(asked).contains("a", "b");
      assertThat(answer).isNotEqualTo(asked.get(0));
    }
  }

  @ParameterizedTest
  @EnumSource
  void aBusinessExceptionIsNotRetried(Style style) throws Exception {
    for (String provider : List.of("a", "b")) {
      fleet.provider(
          name -> {
            asked.add(provider);
            throw new IllegalArgumentException("Who is " + name + "?");
          });
    }
    Greeter greeter = fleet.reference().get();

    assertThatThrownBy(() -> style.greet(greeter, "Ann"))
        .isExactlyInstanceOf(IllegalArgumentException.class)
        .hasMessage("Who is Ann?");
    assertThat(asked).hasSize(1);
  }

  @ParameterizedTest
  @EnumSource
  void aFailedCallTellsEachAttemptTheCauseAndWhyItStopped(Style style) throws Exception {
    try (var gate = new Gate()) {
      var addresses = new ArrayList<String>();
      for (int i = 0; i < 3; i++) {
        addresses.add(Fleet.HOST + ':' + fleet.mortalProvider(gate::pass).port());
      }
      Greeter greeter = fleet.reference().timeout(Duration.ofMillis(200)).get();

      var failure = catchThrowableOfType(RpcException.class, () -> style.greet(greeter, "Ann"));

      assertThat(failure.isTimeout()).isTrue();
      assertThat(failure.getKind()).isEqualTo(FailureKind.OUTCOME_UNKNOWN);
      assertThat(failure).hasMessageContainingAll("Greeter.greet", "retries=2 (the default)");
      assertThat(failure.getAttempts())
          .hasSize(3)
          .allSatisfy(
              attempt -> {
                assertThat(addresses).contains(attempt.address());
                assertThat(attempt.elapsed()).isGreaterThan(Duration.ofMillis(150));
                assertThat(failure)
                    .hasMessageContaining(
                        "%s: outcome unknown after %d ms",
                        attempt.address(), attempt.elapsed().toMillis());
              });
      assertThat(failure.getCause()).isSameAs(failure.getAttempts().get(2).failure());
    }
  }

  @ParameterizedTest
  @EnumSource
  void failfastMakesOneAttemptAndSaysSo(Style style) throws Exception {
    try (var gate = new Gate()) {
      fleet.provider(gate::pass);
      fleet.provider(gate::pass);
      Greeter greeter = fleet.reference().cluster("failfast").timeout(Duration.ofMillis(200)).get();

      var failure = catchThrowableOfType(RpcException.class, () -> style.greet(greeter, "Ann"));

      assertThat(failure.getAttempts()).hasSize(1);
      assertThat(failure).hasMessageContaining("cluster=failfast");
    }
  }

  @ParameterizedTest
  @EnumSource
  void aCallThatReachedNobodySaysThatItDidNotRun(Style style) throws Exception {
    String dead = fleet.deadAddress();
    Greeter greeter = fleet.reference().url(dead).check(false).get();

    var failure = catchThrowableOfType(RpcException.class, () -> style.greet(greeter, "Ann"));

    assertThat(failure.getKind()).isEqualTo(FailureKind.NOT_SENT);
    assertThat(failure)
        .hasMessageContaining(dead + ": not sent")
        .hasRootCauseInstanceOf(ConnectException.class);
  }
}
