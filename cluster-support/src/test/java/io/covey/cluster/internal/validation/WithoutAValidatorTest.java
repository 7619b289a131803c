package io.covey.cluster.internal.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.covey.cluster.fixture.BothWays;
import io.covey.cluster.fixture.Fleet;
import io.covey.cluster.fixture.Mode;
import io.covey.rpc.ConfigurationException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** This module's tests have no Bean Validation on their class path. */
class WithoutAValidatorTest {
  private final Fleet fleet = new Fleet();

  @ParameterizedTest
  @CsvSource({
    "validation=true, hibernate-validator",
    "get.validation=jvalidation, hibernate-validator",
    "validation=mine, only with Bean Validation"
  })
  void askingForValidationFailsStartUp(String setting, String expected) {
    fleet.provider();

    assertThatThrownBy(() -> fleet.reference(setting))
        .isInstanceOf(ConfigurationException.class)
        .hasMessageContainingAll(setting.replace("=", " is \""), expected);
  }

  @BothWays
  void aProviderThatAsksForItIsLeftToValidate(Mode mode) {
    fleet.provider("validation=true");

    assertThat(fleet.reference().get(mode)).isEqualTo("P1");
  }
}
