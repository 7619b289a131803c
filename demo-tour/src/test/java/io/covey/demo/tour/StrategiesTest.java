package io.covey.demo.tour;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StrategiesTest {
  @Test
  void aWrongAnswerOrAnAttemptTooManyFailsTheTour(@TempDir Path directory) throws IOException {
    var row = new Row("failsafe", "", "A stalls", "A", "null");
    var ledger = new Ledger(directory.resolve("ledger"));
    var shown = new ByteArrayOutputStream();
    var out = new PrintStream(shown, true, UTF_8);

    ledger.note(row.id(), "A");
    assertThat(Strategies.check(List.of(row), List.of("null"), ledger, out)).isTrue();
    assertThat(Strategies.check(List.of(row), List.of("[A]"), ledger, out)).isFalse();

    ledger.note(row.id(), "B");
    assertThat(Strategies.check(List.of(row), List.of("null"), ledger, out)).isFalse();
    assertThat(shown.toString(UTF_8)).contains("but saw", "A B", "0 of 1");
  }

  @Test
  void rowsAreDistinctAndFitATerminal() {
    assertThat(Row.ALL).extracting(Row::id).doesNotHaveDuplicates();
    assertThat(Row.ALL).allSatisfy(row -> assertThat(row.line()).hasSizeLessThanOrEqualTo(110));
  }
}
