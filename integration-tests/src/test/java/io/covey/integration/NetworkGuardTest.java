package io.covey.integration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import org.junit.jupiter.api.Test;

class NetworkGuardTest {
  @Test
  void runsInANamespaceOrWhenAskedTo() {
    assertThat(NetworkGuard.judge(Map.of("COVEY_NAMESPACE", "ready"), false).isDisabled())
        .isFalse();
    assertThat(NetworkGuard.judge(Map.of("CI", "true"), true).isDisabled()).isFalse();
  }

  @Test
  void skipsElsewhereAndSaysWhyAndHowToOptIn() {
    var verdict = NetworkGuard.judge(Map.of("COVEY_NAMESPACE", "ip is missing"), false);

    assertThat(verdict.isDisabled()).isTrue();
    assertThat(verdict.getReason().orElseThrow())
        .contains("ip is missing", "-Dcovey.hostNetwork=true");
  }

  @Test
  void neverSkipsInCi() {
    assertThatThrownBy(() -> NetworkGuard.judge(Map.of("CI", "true"), false))
        .hasMessageContaining("needs a network namespace");
  }
}
