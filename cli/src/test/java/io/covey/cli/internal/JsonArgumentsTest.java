package io.covey.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JsonArgumentsTest {
  @ParameterizedTest
  @ValueSource(
      strings = {"12345678901234567.10", "19.90", "0.0001", "1e400", "0.1234567890123456789"})
  void aNumberThatADoubleWouldChangeStaysExactAtAnyDepth(String number) {
    assertThat(JsonArguments.parse("[%s, {\"a\": [%<s]}]".formatted(number)))
        .containsExactly(new BigDecimal(number), Map.of("a", List.of(new BigDecimal(number))));
  }

  @Test
  void otherValuesKeepTheirEverydayTypes() {
    assertThat(
            JsonArguments.parse(
                "[2.5, -0.0, 7, 3000000000, 123456789012345678901, true, null, \"\\u5f20\"]"))
        .containsExactly(
            2.5, -0.0, 7, 3_000_000_000L, new BigInteger("123456789012345678901"), true, null, "张");
  }

  @Test
  void aLoneValueIsTheOnlyArgument() {
    assertThat(JsonArguments.parse("\"Ada\"")).containsExactly("Ada");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "[1,", "[1] 2", "{\"id\": 1, \"id\": 2}", "[sesame]", "[1e99999999999]"})
  void badTextIsRefusedWithoutBeingQuoted(String text) {
    assertThatThrownBy(() -> JsonArguments.parse(text))
        .isInstanceOf(Exit.Failure.class)
        .hasMessageContaining("not JSON")
        .hasMessageNotContaining("sesame");
  }
}
