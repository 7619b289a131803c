package io.covey.registry.internal.discovery;

import static org.assertj.core.api.Assertions.assertThat;

import io.covey.registry.internal.store.Instance;
import io.covey.rpc.URL;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.aggregator.ArgumentsAccessor;
import org.junit.jupiter.params.provider.CsvSource;

class OfflineGuessTest {
  private static final URL PROVIDER = URL.valueOf("dubbo://127.0.0.1:1/demo.Greeter");
  private static final String GONE = "";

  private long nanos;
  private boolean needed = true;
  private final OfflineGuess guess = new OfflineGuess(() -> nanos, delay -> {});

  /** Takes the start time that each level gives. */
  private void list(String entry, String instance) {
    guess.update(
        entry.isEmpty() ? List.of() : List.of(PROVIDER.withParameter("timestamp", entry)),
        instance.isEmpty()
            ? List.of()
            : List.of(
                new Instance("shop", PROVIDER.withParameter("timestamp", instance), "1", null)),
        application -> true,
        needed);
  }

  private List<URL> after(int seconds) {
    nanos += Duration.ofSeconds(seconds).toNanos();
    return guess.apply(List.of(PROVIDER));
  }

  @ParameterizedTest
  @CsvSource({"1,''", "'',1"})
  void processThatLeavesOneLevelIsDoubtedThenDisabledUntilItReturns(String entry, String instance) {
    list("1", "1");
    list(entry, instance);

    assertThat(after(9)).isEmpty();
    assertThat(after(1)).containsExactly(PROVIDER.withParameter("enabled", "false"));
    list("1", "1");
    assertThat(after(0)).containsExactly(PROVIDER);
  }

  @ParameterizedTest
  @CsvSource({"1,1,1,2,'',2", "1,1,2,1,2,''", "1,'',1,2,'',2", "'',1,2,1,2,''", "1,1,1,'',2,''"})
  void whatAnEarlierProcessLeftDoesNotCountAgainstTheNext(ArgumentsAccessor starts) {
    list(starts.getString(0), starts.getString(1));
    after(600);
    list(starts.getString(2), starts.getString(3));
    after(30);
    list(starts.getString(4), starts.getString(5));

    assertThat(after(10)).containsExactly(PROVIDER);
  }

  @Test
  void levelsThatGiveDifferentStartTimesAreOneProcessAfterAMinute() {
    list("2", "1");
    after(60);
    list("2", GONE);

    assertThat(after(0)).isEmpty();
  }

  @Test
  void nothingIsGuessedWhileTheRegistryTells() {
    needed = false;
    list("1", "1");
    list("1", GONE);
    needed = true;
    list("1", GONE);

    assertThat(after(10)).containsExactly(PROVIDER);
  }
}
