package io.covey.cli.internal;

import io.covey.internal.text.Secrets;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Prints all of the tool's output. It escapes control characters, so that text from a registry or a
 * peer cannot control the terminal.
 */
record Terminal(PrintWriter out, PrintWriter err, boolean wantsJson) {
  /** Prints the result as JSON if that is wanted, or else runs what prints it for people. */
  void show(Object result, Runnable forPeople) {
    if (wantsJson) {
      json(result);
    } else {
      forPeople.run();
    }
  }

  void show(List<Row> rows, String ifEmpty) {
    show(rows, rows.isEmpty() ? () -> line(ifEmpty) : () -> table(rows));
  }

  /**
   * Prints JSON. Escaping keeps it valid: control characters occur only inside strings, where an
   * escape means the same.
   */
  void json(@Nullable Object value) {
    JsonText.write(value).lines().map(SafeText::escaped).forEach(out::println);
  }

  void line(String text) {
    out.println(SafeText.escaped(Secrets.hide(text)));
  }

  /** One line on standard error. */
  void note(String text) {
    err.println(asNote(text));
  }

  static String asNote(String text) {
    String line = text.lines().map(String::strip).collect(Collectors.joining(" "));
    return "covey: " + SafeText.escaped(Secrets.hide(line));
  }

  /** Prints a table. All rows must have the same column names. */
  void table(List<Row> rows) {
    if (rows.isEmpty()) {
      return;
    }
    var lines = new ArrayList<List<String>>();
    lines.add(
        rows.get(0).cells.keySet().stream().map(name -> name.toUpperCase(Locale.ROOT)).toList());
    rows.forEach(row -> lines.add(row.cells.values().stream().map(Terminal::cell).toList()));
    int[] widths = new int[lines.get(0).size()];
    lines.forEach(cells -> Arrays.setAll(widths, i -> Math.max(widths[i], cells.get(i).length())));
    for (List<String> cells : lines) {
      var line = new StringBuilder();
      for (int i = 0; i < widths.length; i++) {
        line.append(cells.get(i)).append(" ".repeat(widths[i] - cells.get(i).length() + 2));
      }
      out.println(line.toString().stripTrailing());
    }
  }

  static String cell(@Nullable Object value) {
    String text =
        value instanceof Collection<?> items
            ? items.stream().map(String::valueOf).collect(Collectors.joining(", "))
            : Objects.toString(value, "");
    return text.isEmpty() ? "-" : SafeText.escaped(text);
  }
}
