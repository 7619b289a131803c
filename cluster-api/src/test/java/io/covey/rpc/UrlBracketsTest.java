package io.covey.rpc;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

/** Such a host could not be read back from the text of its URL. */
class UrlBracketsTest {
  @Test
  void addressWithAnUnclosedBracketIsRefused() {
    assertThatThrownBy(() -> URL.valueOf("r://[:+:0")).hasMessageContaining("is not a host");
  }
}
