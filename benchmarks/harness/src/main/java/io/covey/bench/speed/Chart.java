package io.covey.bench.speed;

import io.covey.bench.fleet.Contender;
import io.covey.bench.node.Workload;
import io.covey.bench.speed.Figures.Series;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Draws throughput as bars in SVG, with no background and in tones that suit a light or dark one.
 */
final class Chart {
  private static final int WIDTH = 720;
  private static final int BARS_LEFT = 130;
  private static final int LONGEST_BAR = 490;
  private static final int ROW = 22;

  private final StringBuilder shapes = new StringBuilder();
  private int y = 18;

  private Chart() {}

  static String draw(Figures figures, List<Contender> contenders) {
    var chart = new Chart();
    chart.text(
        0,
        "",
        "Successful calls a second: the median, and the range of rounds. Each group has its own scale.");
    for (Workload workload : Workload.values()) {
      var rates = new LinkedHashMap<Contender, Series>();
      for (Contender contender : contenders) {
        figures
            .find(workload.id(), contender.id(), "calls_per_second")
            .ifPresent(series -> rates.put(contender, series));
      }
      if (workload != Workload.LATENCY && workload != Workload.FILTER && !rates.isEmpty()) {
        chart.group(workload.title(), rates);
      }
    }
    return """
        <svg xmlns="http://www.w3.org/2000/svg" width="%1$s" height="%2$s" viewBox="0 0 %1$s %2$s"
             role="img" font-family="Helvetica, Arial, sans-serif" font-size="13" fill="#737d89">
        <title>Calls a second, by workload and framework</title>
        %3$s</svg>
        """
        .formatted(WIDTH, chart.y + ROW / 2, chart.shapes);
  }

  private void group(String title, Map<Contender, Series> rates) {
    y += ROW + ROW / 2;
    text(0, " font-weight='bold' font-size='14'", title);
    double highest = rates.values().stream().mapToDouble(Series::max).max().orElseThrow();
    double scale = LONGEST_BAR / Math.max(1, highest);
    rates.forEach(
        (contender, rate) -> {
          y += ROW;
          text(0, "", contender.title());
          String colour = contender == Contender.COVEY ? "#2f81f7" : "#9aa4af";
          box(0, rate.median() * scale, 16, colour);
          box(rate.min() * scale, rate.max() * scale, 2, "#c9690c");
          text(BARS_LEFT + Math.round(rate.max() * scale) + 8, "", Figures.number(rate.median()));
        });
  }

  /** A rectangle that is level with the current line of text. */
  private void box(double from, double to, int height, String colour) {
    shapes.append(
        "<rect x='%s' y='%s' width='%s' height='%s' fill='%s'/>\n"
            .formatted(
                BARS_LEFT + Math.round(from),
                y - 5 - height / 2,
                Math.round(to - from),
                height,
                colour));
  }

  private void text(long x, String attributes, String text) {
    shapes.append("<text x='%s' y='%s'%s>%s</text>\n".formatted(x, y, attributes, text));
  }
}
