package io.covey.bench.chaos;

import java.util.List;
import java.util.Map;
import java.util.SortedMap;

/** Draws calls served against calls offered in SVG, in tones that suit a light or dark page. */
final class OverloadChart {
  private static final int LEFT = 60;
  private static final int BOTTOM = 280;
  private static final int MOST_OFFERED = 900;
  private static final List<String> COLOURS = List.of("#9aa4af", "#2f81f7", "#c9690c");

  private final StringBuilder shapes = new StringBuilder();

  private OverloadChart() {}

  /** Takes up to three curves, by title. */
  static String draw(Map<String, SortedMap<Integer, Integer>> curves) {
    var chart = new OverloadChart();
    chart.axes();
    List<String> titles = List.copyOf(curves.keySet());
    curves.forEach((title, curve) -> chart.curve(title, curve, titles.indexOf(title)));
    return """
        <svg xmlns="http://www.w3.org/2000/svg" width="720" height="330" viewBox="0 0 720 330"
             role="img" font-family="Helvetica, Arial, sans-serif" font-size="13" fill="#737d89">
        <title>Calls served against calls offered</title>
        %s</svg>
        """
        .formatted(chart.shapes);
  }

  private static int x(int offered) {
    return LEFT + offered * 7 / 10;
  }

  private static int y(int served) {
    return BOTTOM - served * 3 / 4;
  }

  private void axes() {
    text(
        0,
        18,
        "start",
        "Calls a second that succeed, in a fleet that can serve " + OverloadFaults.CAPACITY);
    for (int served = 0; served <= OverloadFaults.CAPACITY; served += 100) {
      shapes.append(
          "<path d='M%s %sH%s' stroke='#737d89' stroke-opacity='0.3'/>\n"
              .formatted(LEFT, y(served), x(MOST_OFFERED)));
      text(LEFT - 8, y(served) + 4, "end", String.valueOf(served));
    }
    for (int offered = 0; offered <= MOST_OFFERED; offered += 150) {
      text(x(offered), BOTTOM + 20, "middle", String.valueOf(offered));
    }
    text(x(MOST_OFFERED / 2), BOTTOM + 42, "middle", "Calls a second that are offered");
  }

  private void curve(String title, SortedMap<Integer, Integer> curve, int number) {
    String colour = COLOURS.get(number);
    String stroke =
        "fill='none' stroke='%s' stroke-width='2.5'%s"
            .formatted(colour, number == 2 ? " stroke-dasharray='6 6'" : "");
    var path = new StringBuilder("M" + x(0) + " " + y(0));
    curve.forEach(
        (offered, served) -> {
          path.append('L').append(x(offered)).append(' ').append(y(served));
          shapes.append(
              "<circle cx='%s' cy='%s' r='3.5' fill='%s'/>\n"
                  .formatted(x(offered), y(served), colour));
        });
    int legendY = y(165 - 30 * number);
    shapes.append("<path d='%sM%s %sh30' %s/>\n".formatted(path, x(500), legendY, stroke));
    text(x(500) + 38, legendY + 4, "start", title);
  }

  private void text(int x, int y, String anchor, String text) {
    shapes.append("<text x='%s' y='%s' text-anchor='%s'>%s</text>\n".formatted(x, y, anchor, text));
  }
}
