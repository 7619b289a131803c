package io.covey.cluster.internal.reference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.covey.cluster.fixture.BothWays;
import io.covey.cluster.fixture.FakeProvider;
import io.covey.cluster.fixture.Fleet;
import io.covey.cluster.fixture.Mode;
import io.covey.rpc.ConfigurationException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CallbacksTest {
  private static final String[] ALL = {
    "get.oninvoke=ear.before", "get.onreturn=ear.returned", "get.onthrow=ear.threw"
  };

  private final Fleet fleet = new Fleet();
  private final Ear ear = new Ear();

  /** Notes what it is told. */
  public static final class Ear {
    final List<String> heard = new ArrayList<>();

    public void before(String key) {
      heard.add("before " + key);
    }

    public void returned(String value, Object[] arguments) {
      heard.add("returned " + value + Arrays.toString(arguments));
    }

    public void threw(RuntimeException thrown, String key) {
      heard.add("threw " + thrown.getClass().getSimpleName() + " for " + key);
    }

    public void fail(String value) {
      throw new IllegalStateException(value);
    }

    public void counted(int count) {
      heard.add("counted " + count);
    }
  }

  @BeforeEach
  void nameTheBean() {
    fleet.beans.put("ear", ear);
  }

  @BothWays
  void theyAreToldOnceForAllAttempts(Mode mode) {
    fleet.provider().breaks();
    fleet.provider("weight=0");

    assertThat(fleet.reference(ALL).get(mode)).isEqualTo("P2");
    assertThat(fleet.calls).containsExactly("P1", "P2");
    assertThat(ear.heard).containsExactly("before a", "returned P2[a]");
  }

  @BothWays
  void onthrowGetsFailuresAndBusinessExceptionsOfTheTypeThatItTakes(Mode mode) {
    FakeProvider provider = fleet.provider();
    var reference = fleet.reference("get.onthrow=ear.threw");

    provider.raises(new IllegalArgumentException());
    reference.call(mode, fleet.get());
    provider.raises(new IOException());
    reference.call(mode, fleet.get());
    provider.breaks();
    reference.failure(mode);

    assertThat(ear.heard)
        .containsExactly("threw IllegalArgumentException for a", "threw RpcException for a");
  }

  @BothWays
  void whatOneThrowsGoesToOnthrowAndTheCallKeepsItsResult(Mode mode) {
    fleet.provider();

    assertThat(
            fleet
                .reference(
                    "get.oninvoke=ear.fail", "get.onreturn=ear.fail", "get.onthrow=ear.threw")
                .get(mode))
        .isEqualTo("P1");
    assertThat(ear.heard)
        .containsExactly("threw IllegalStateException for a", "threw IllegalStateException for a");
  }

  @BothWays
  void otherMethodsAreNotReported(Mode mode) {
    fleet.provider();

    assertThat(fleet.reference(ALL).call(mode, fleet.invocation("put", "a")).getValue())
        .isEqualTo("P1");
    assertThat(ear.heard).isEmpty();
  }

  @BothWays
  void anEmptyResultIsZeroForAPrimitive(Mode mode) {
    fleet.provider().breaks();

    fleet
        .reference("cluster=failsafe", "count.onreturn=ear.counted")
        .call(mode, fleet.invocation("count"));

    assertThat(ear.heard).containsExactly("counted 0");
  }

  @ParameterizedTest
  @CsvSource({
    "get.onreturn=nose.returned, the name of a bean",
    "get.onreturn=ear, the name of a bean",
    "get.onreturn=ear.missing, a public method that takes the result",
    "get.onreturn=ear.counted, a public method that takes the result",
    "get.onthrow=ear.before, a public method that takes an exception",
    "pair.oninvoke=ear.before, a public method that takes the call's arguments"
  })
  void oneThatCannotWorkFailsStartUpBeforeProvidersAreLookedFor(String setting, String expected) {
    assertThatThrownBy(() -> fleet.reference(setting))
        .isInstanceOf(ConfigurationException.class)
        .hasMessageContainingAll(setting.replace("=", " is \""), expected);
  }
}
