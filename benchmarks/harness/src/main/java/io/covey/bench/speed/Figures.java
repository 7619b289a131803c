package io.covey.bench.speed;

import io.covey.bench.node.Readings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** Every reading of a run. Each goes to a CSV file at once, so a broken run keeps what it had. */
final class Figures {
  private static final int FORMAT_VERSION = 1;

  private record Key(String work, String subject, String reading) {}

  /** The values of one reading in all rounds, in ascending order. Never empty. */
  record Series(List<Double> values) {
    double median() {
      return (values.get((values.size() - 1) / 2) + values.get(values.size() / 2)) / 2;
    }

    double min() {
      return values.get(0);
    }

    double max() {
      return values.get(values.size() - 1);
    }

    double sum() {
      return values.stream().mapToDouble(Double::doubleValue).sum();
    }

    /** The median, with the lowest and the highest value if they differ. */
    String text() {
      return number(median())
          + (min() == max() ? "" : " (" + number(min()) + "–" + number(max()) + ")");
    }
  }

  private final Map<Key, List<Double>> values = new HashMap<>();
  private final Path file;

  Figures(Path file) throws IOException {
    this.file = Files.writeString(file, "format,work,subject,round,reading,value\n");
  }

  /** The subject is a framework, or a number of providers. */
  void add(String work, String subject, Readings readings) throws IOException {
    var rows = new ArrayList<String>();
    readings.forEach(
        (reading, value) -> {
          List<Double> rounds =
              values.computeIfAbsent(new Key(work, subject, reading), key -> new ArrayList<>());
          rounds.add(value);
          rows.add(
              "%s,%s,%s,%s,%s,%s"
                  .formatted(FORMAT_VERSION, work, subject, rounds.size(), reading, value));
        });
    Files.write(file, rows, StandardOpenOption.APPEND);
  }

  Optional<Series> find(String work, String subject, String reading) {
    return Optional.ofNullable(values.get(new Key(work, subject, reading)))
        .map(rounds -> new Series(rounds.stream().sorted().toList()));
  }

  /** At least three significant digits, for values from 1 up. */
  static String number(double value) {
    String format =
        value >= 100 || value == Math.rint(value) ? "%,.0f" : value >= 10 ? "%.1f" : "%.2f";
    return String.format(Locale.ROOT, format, value);
  }
}
