package org.ninep.benchmarks;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Draws rates as an SVG bar chart. They span five orders of magnitude, so the axis is logarithmic.
 */
final class Chart {
  private static final int LEFT = 260;
  private static final int DECADE = 92;
  private static final int DECADES = 6;
  private static final int BAR = 16;

  private Chart() {}

  static String of(List<Result> results) {
    Map<String, List<Result>> byLoad =
        results.stream()
            .collect(Collectors.groupingBy(Result::load, LinkedHashMap::new, Collectors.toList()));
    StringBuilder bars = new StringBuilder();
    int y = 34;
    for (Map.Entry<String, List<Result>> load : byLoad.entrySet()) {
      bars.append(text(LEFT - 10, y + 12, "end", load.getKey()));
      for (Result result : load.getValue()) {
        long width = Math.max(1, Math.round(Math.log10(result.rate()) * DECADE));
        String colour = result.server().equals("ninep") ? "#1f6fb2" : "#a8a8a8";
        bars.append(
            format(
                "<rect x='%d' y='%d' width='%d' height='%d' fill='%s'/>%n",
                LEFT, y, width, BAR - 2, colour));
        bars.append(
            text(
                LEFT + width + 6,
                y + 12,
                "start",
                format("%s %,.0f", result.server(), result.rate())));
        y += BAR;
      }
      y += 10;
    }
    StringBuilder axis = new StringBuilder(text(LEFT - 10, 20, "end", "operations a second"));
    for (int decade = 0; decade <= DECADES; decade++) {
      int x = LEFT + decade * DECADE;
      axis.append(format("<path d='M%d 26V%d' stroke='#e4e4e4'/>%n", x, y));
      axis.append(text(x, 20, "middle", format("%,.0f", Math.pow(10, decade))));
    }
    return format(
        "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' font-family='sans-serif' font-size='12'>%n"
            + "<rect width='100%%' height='100%%' fill='white'/>%n%s%s</svg>%n",
        LEFT + DECADES * DECADE + 120, y + 6, axis, bars);
  }

  private static String text(long x, int y, String anchor, String words) {
    String safe = words.replace("&", "&amp;").replace("<", "&lt;");
    return format("<text x='%d' y='%d' text-anchor='%s'>%s</text>%n", x, y, anchor, safe);
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }
}
