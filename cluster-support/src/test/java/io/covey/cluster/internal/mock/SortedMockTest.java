package io.covey.cluster.internal.mock;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.SortedMap;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SortedMockTest {
  @ParameterizedTest
  @ValueSource(strings = {"{[a]: b}", "{null: b}"})
  void keyThatCannotBeSortedIsABadValue(String text) {
    assertThatThrownBy(() -> MockValues.of(text, SortedMap.class))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("cannot be sorted");
  }
}
