package io.covey.cluster.internal.mock;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.covey.cluster.fixture.BothWays;
import io.covey.cluster.fixture.Fleet;
import io.covey.cluster.fixture.Mode;
import io.covey.cluster.fixture.ShopMock;
import io.covey.rpc.ConfigurationException;
import java.io.IOException;
import java.time.LocalDateTime;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MockTest {
  private final Fleet fleet = new Fleet();

  private Object forced(String method, String mock) {
    return fleet
        .reference("check=false", method + ".mock=force:" + mock)
        .call(Mode.ASYNC, method.equals("get") ? fleet.get() : fleet.invocation(method))
        .getValue();
  }

  @BothWays
  void theMockAnswersAfterAllRetries(Mode mode) {
    fleet.provider().takes(5000);

    for (String mock : List.of("true", "default", "fail", "fail:" + ShopMock.class.getName())) {
      fleet.calls.clear();
      assertThat(fleet.reference("mock=" + mock).get(mode)).isEqualTo("mocked a");
      assertThat(fleet.calls).hasSize(3);
    }
  }

  @BothWays
  void theMockCoversAnEmptyListAndFutures(Mode mode) {
    Fleet.Reference reference = fleet.reference("mock=true", "check=false");

    assertThat(reference.call(mode, fleet.invocation("itemsLater")).getValue())
        .isEqualTo(List.of("mocked"));
    assertThat(reference.call(mode, fleet.invocation("put", "a")).getException())
        .hasMessage("read-only");
  }

  @BothWays
  void businessExceptionsAreNotMocked(Mode mode) {
    fleet.provider().raises(new IllegalStateException());

    assertThat(fleet.reference("mock=true").call(mode, fleet.get()).hasException()).isTrue();
  }

  @BothWays
  void aForcedMockSendsNothing(Mode mode) {
    fleet.provider();

    assertThat(fleet.reference("mock=force").get(mode)).isEqualTo("mocked a");
    assertThat(fleet.calls).isEmpty();
  }

  @Test
  void valuesAreConvertedToTheReturnType() {
    assertThat(forced("get", "return")).isNull();
    assertThat(forced("get", "return null")).isNull();
    assertThat(forced("get", "return 12")).isEqualTo("12");
    assertThat(forced("get", "return `a b`")).isEqualTo("a b");
    assertThat(forced("get", "return empty")).isEqualTo("");
    assertThat(forced("count", "return 12")).isEqualTo(12);
    assertThat(forced("count", "return empty")).isEqualTo(0);
    assertThat(forced("itemsLater", "return [\"a\",\"b\"]")).isEqualTo(List.of("a", "b"));
    assertThat(forced("labels", "return empty")).isEqualTo(Set.of());
    assertThat(forced("names", "return ['a']")).isEqualTo(new String[] {"a"});
    assertThat(forced("stock", "return {\"tea\":3}")).isEqualTo(Map.of("tea", 3));
    assertThat(forced("item", "return {`name`:`tea`,`price`:3,`sizes`:[1]}"))
        .extracting("name", "price", "sizes")
        .containsExactly("tea", 3L, List.of((short) 1));
    assertThat(forced("item", "return empty"))
        .extracting("name", "sizes")
        .containsExactly("", List.of());
  }

  @Test
  @SuppressWarnings("JavaUtilDate")
  void aDateIsANumberOrText() {
    assertThat(forced("item", "return {`built`:1600000000000,`sold`:`2020-02-29 01:02:03`}"))
        .extracting("built", "sold")
        .containsExactly(new Date(1_600_000_000_000L), LocalDateTime.of(2020, 2, 29, 1, 2, 3));
    assertThatThrownBy(() -> forced("item", "return {`built`:`soon`}"))
        .hasMessageContaining("soon does not fit Date");
  }

  @Test
  void aMockMayBeEncodedAsInAUrl() {
    assertThat(forced("get", "return+null")).isNull();
    assertThat(forced("stock", "return%20%7B%22tea%22%3A3%7D")).isEqualTo(Map.of("tea", 3));
    assertThat(forced("get", "return 1+1 is 100%")).isEqualTo("1+1 is 100%");
  }

  @BothWays
  void throwMakesANewExceptionEachTime(Mode mode) {
    Fleet.Reference reference = fleet.reference("check=false", "mock=throw java.io.IOException");

    assertThat(reference.call(mode, fleet.get()).getException())
        .isInstanceOf(IOException.class)
        .isNotSameAs(reference.call(mode, fleet.get()).getException());
    assertThat(fleet.reference("check=false", "mock=throw").failure(mode))
        .hasMessageContaining("is mocked")
        .cause()
        .hasMessageContaining("No provider");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "mock=com.example.Missing",
        "mock=java.lang.String",
        "mock=throw java.lang.String",
        "mock=force:retrun null",
        "count.mock=return many"
      })
  void aMockThatCannotWorkFailsStartUp(String setting) {
    assertThatThrownBy(() -> fleet.reference("check=false", setting))
        .isInstanceOf(ConfigurationException.class)
        .hasMessageContaining("mock is");
  }

  @Test
  void aProviderMayGiveAValueButNotAClass() {
    fleet.provider("get.mock=force:true", "put.mock=force:return 'closed'");
    Fleet.Reference reference = fleet.reference();

    assertThat(reference.get(Mode.ASYNC)).isEqualTo("P1");
    assertThat(reference.call(Mode.ASYNC, fleet.invocation("put", "a")).getValue())
        .isEqualTo("closed");
  }

  @BothWays
  void aForcedMockThatDoesNotSuitAMethodStillSendsNothing(Mode mode) {
    fleet.provider();

    assertThat(fleet.reference("mock=force:return hello").failure(mode, fleet.invocation("count")))
        .hasMessageContaining("mock is");
    assertThat(fleet.calls).isEmpty();
  }
}
