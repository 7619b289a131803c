package io.covey.bench.node;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.BiConsumer;

/** Named numbers, which travel between JVMs as one line. */
public final class Readings {
  private final Map<String, Double> values = new LinkedHashMap<>();

  /** Reads what {@link #line} wrote. */
  public static Readings parse(String line) {
    var readings = new Readings();
    for (String word : line.split(" ", -1)) {
      String[] pair = word.split("=", 2);
      readings.with(pair[0], Double.parseDouble(pair[1]));
    }
    return readings;
  }

  /** Adds a reading, and returns this object. */
  public Readings with(String name, double value) {
    values.put(name, value);
    return this;
  }

  public double get(String name) {
    return requireNonNull(values.get(name), name);
  }

  public void forEach(BiConsumer<String, Double> action) {
    values.forEach(action);
  }

  public String line() {
    var line = new StringJoiner(" ");
    values.forEach((name, value) -> line.add(name + "=" + value));
    return line.toString();
  }
}
