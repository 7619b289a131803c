package io.covey.cluster.internal.strategy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.covey.cluster.fixture.BothWays;
import io.covey.cluster.fixture.FakeProvider;
import io.covey.cluster.fixture.Fleet;
import io.covey.cluster.fixture.Mode;
import io.covey.rpc.ConfigurationException;
import io.covey.rpc.FailureKind;
import io.covey.rpc.GenericException;
import io.covey.rpc.Result;
import java.io.EOFException;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code retry.on}. */
final class RetryOnTest {
  private static final String ON_IO = "retry.on=java.io.IOException,com.example.OnlyThere";

  private final Fleet fleet = new Fleet();
  private final List<FakeProvider> providers = fleet.providers(3);

  private Fleet.Reference inOrder(String... settings) {
    return fleet.reference("loadbalance=roundrobin", String.join("&", settings));
  }

  private Throwable thrownBy(Fleet.Reference reference, Mode mode) {
    return reference.call(mode, fleet.get()).getException();
  }

  @BothWays
  void repeatsOnAnotherProviderForASubclassOrAStandIn(Mode mode) {
    List<Throwable> matching =
        List.of(
            new EOFException(),
            new RuntimeException("com.example.OnlyThere: no connection"),
            new RuntimeException("com.example.OnlyThere\n\tat somewhere"),
            new RuntimeException("java.net.SocketException: a subclass"),
            new GenericException("java.io.IOException", "no connection"));
    for (Throwable thrown : matching) {
      fleet.calls.clear();
      providers.get(0).raises(thrown);
      var reference = inOrder(ON_IO);

      assertThat(reference.get(mode)).isNotEqualTo("P1");
      assertThat(fleet.calls).hasSize(2).startsWith("P1");
      assertThat(reference.owner.counters().exceptionRetries.sum()).isOne();
    }
  }

  @BothWays
  void repeatsForAnExceptionThatDubboWouldNotSend(Mode mode) {
    providers.get(0).withholds("com.example.OnlyThere: no connection");
    providers.get(1).withholds("java.io.EOFException");
    var reference = inOrder(ON_IO);
    assertThat(reference.get(mode)).isEqualTo("P3");
    assertThat(reference.owner.counters().exceptionRetries.sum()).isPositive();

    fleet.calls.clear();
    assertThat(inOrder(ON_IO, "idempotent=false").failure(mode))
        .hasMessageContainingAll("idempotent=false", "com.example.OnlyThere: no connection");
    assertThat(inOrder("retry.on=java.sql.SQLException").failure(mode).getKind())
        .isEqualTo(FailureKind.FUTILE);
    assertThat(fleet.calls).containsExactly("P1", "P1");
  }

  @BothWays
  void withheldExceptionOfAnUnknownClassCountsAsARuntimeException(Mode mode) {
    providers.get(0).withholds("com.example.OnlyThere: no connection");

    assertThat(inOrder("retry.on=java.lang.RuntimeException").get(mode)).isEqualTo("P2");
  }

  @BothWays
  void repeatsNothingElse(Mode mode) {
    providers.get(0).raises(new IllegalStateException("java.io.IOException: wrapped"));
    assertThat(thrownBy(inOrder(ON_IO), mode))
        .isInstanceOf(IllegalStateException.class)
        .hasNoSuppressedExceptions();
    providers.get(0).raises(new IOException());
    assertThat(thrownBy(inOrder(), mode)).isInstanceOf(IOException.class);
    assertThat(thrownBy(inOrder("put." + ON_IO), mode)).isInstanceOf(IOException.class);
    assertThat(thrownBy(inOrder(ON_IO, "get.retry.on=false"), mode))
        .isInstanceOf(IOException.class);
    assertThat(thrownBy(inOrder(ON_IO, "cluster=failfast"), mode)).isInstanceOf(IOException.class);

    assertThat(fleet.calls).hasSize(5);
  }

  @BothWays
  void stopsAtEachLimitAndGivesTheExceptionWithTheReason(Mode mode) {
    record Limit(String setting, int attempts, String reason) {}
    providers.forEach(
        each -> each.behaves(call -> Result.ofException(new IOException(each.name()))));
    for (Limit limit :
        List.of(
            new Limit("retries=1", 2, "retries=1"),
            new Limit("retries=9", 3, "every provider has been tried"),
            new Limit("idempotent=false", 1, "idempotent=false"),
            new Limit("retry.budget.percent=0&retry.budget.min=0", 1, "retry budget is spent"))) {
      fleet.calls.clear();
      Throwable thrown = thrownBy(inOrder(ON_IO, limit.setting()), mode);

      assertThat(fleet.calls).hasSize(limit.attempts()).doesNotHaveDuplicates();
      assertThat(thrown)
          .isInstanceOf(IOException.class)
          .hasMessage(fleet.calls.get(limit.attempts() - 1));
      assertThat(thrown.getSuppressed()[0])
          .hasMessageContainingAll(limit.reason(), ON_IO, "threw java.io.IOException: P1");
    }
  }

  @BothWays
  void aRetryThatDidNotRunLeavesTheExceptionButOneThatMayHaveRunDoesNot(Mode mode) {
    providers.get(0).raises(new IOException());
    providers.get(1).refuses();
    providers.get(2).downUnnoticed();
    assertThat(thrownBy(inOrder(ON_IO), mode)).isInstanceOf(IOException.class);

    providers.forEach(each -> each.up().breaks());
    providers.get(0).raises(new IOException());
    assertThat(inOrder(ON_IO).failure(mode).getKind()).isEqualTo(FailureKind.OUTCOME_UNKNOWN);
  }

  @BothWays
  void neverGoesBackToTheProviderThatThrew(Mode mode) {
    providers.get(0).raises(new IOException());
    var reference = inOrder(ON_IO);
    providers.get(1).downUnnoticed();
    providers.get(2).down();
    assertThat(thrownBy(reference, mode)).isInstanceOf(IOException.class);
    providers.get(1).down();
    assertThat(thrownBy(reference, mode)).isInstanceOf(IOException.class);

    assertThat(fleet.calls).containsExactly("P1", "P1");
  }

  @ParameterizedTest
  @ValueSource(strings = {"true", "IOException", "java.io.*", "java.lang.String"})
  void aBadValueFailsStartUp(String value) {
    assertThatThrownBy(() -> fleet.reference("retry.on=" + value))
        .isInstanceOf(ConfigurationException.class)
        .hasMessageContainingAll("retry.on", value, "exception");
  }
}
