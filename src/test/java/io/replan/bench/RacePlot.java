package io.replan.bench;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Draws a race as a small chart for each family: the mean gap against the time, both on logarithmic axes. */
final class RacePlot {
    private static final int COLUMNS = 4;
    private static final int WIDTH = 220;
    private static final int HEIGHT = 190;
    private static final List<String> STROKES = List.of(
            "stroke='#0b62c4' stroke-width='3'",
            "stroke='#c25400' stroke-width='2' stroke-dasharray='7 3'",
            "stroke='#555' stroke-width='2' stroke-dasharray='2 3'");

    private RacePlot() {}

    /** From each family's gaps, by solver and mark. */
    static String svg(Map<String, Map<String, double[]>> results) {
        StringBuilder svg = new StringBuilder();
        put(
                svg,
                "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 %d %d' font-family='sans-serif' font-size='11'>",
                COLUMNS * WIDTH,
                36 + (results.size() + COLUMNS - 1) / COLUMNS * HEIGHT);
        put(
                svg,
                "<rect width='100%%' height='100%%' fill='#fff'/><text x='10' y='20' font-size='13'>Mean gap to the best known value; lower is better</text>");
        List<String> solvers = List.copyOf(results.values().iterator().next().keySet());
        for (int at = 0; at < solvers.size(); at++) {
            put(
                    svg,
                    "<path d='M%d 16h30' %s/><text x='%d' y='20' font-size='13'>%s</text>",
                    480 + 130 * at,
                    STROKES.get(at),
                    516 + 130 * at,
                    solvers.get(at));
        }
        int place = 0;
        for (var family : results.entrySet()) {
            put(svg, "<g transform='translate(%d %d)'>", place % COLUMNS * WIDTH, 36 + place++ / COLUMNS * HEIGHT);
            chart(svg, family.getKey(), List.copyOf(family.getValue().values()));
            put(svg, "</g>");
        }
        return svg + "</svg>\n";
    }

    private static void chart(StringBuilder svg, String name, List<double[]> rows) {
        put(
                svg,
                "<text x='50' y='12' font-weight='bold' font-size='12'>%s</text>",
                name.replace("&", "&amp;").replace("<", "&lt;"));
        for (String gap : List.of("0", "0.1", "1", "10", "100")) {
            double y = y(Double.parseDouble(gap));
            put(
                    svg,
                    "<path d='M50 %.1fh150' stroke='#ddd'/><text x='44' y='%.1f' text-anchor='end'>%s%%</text>",
                    y,
                    y + 4,
                    gap);
        }
        for (int at = 0; at < Race.MARKS.size(); at++) {
            put(
                    svg,
                    "<text x='%d' y='174' text-anchor='middle'>%s s</text>",
                    x(at),
                    Race.MARKS.get(at).toString().replace(".0", ""));
        }
        for (int solver = 0; solver < rows.size(); solver++) {
            double[] row = rows.get(solver);
            List<Integer> marks = IntStream.range(0, row.length)
                    .filter(at -> Double.isFinite(row[at]))
                    .boxed()
                    .toList();
            put(
                    svg,
                    "<polyline fill='none' %s points='%s'/>",
                    STROKES.get(solver),
                    marks.stream()
                            .map(at -> x(at) + "," + Math.round(y(row[at])))
                            .collect(Collectors.joining(" ")));
            for (int at : marks) {
                put(svg, "<circle cx='%d' cy='%.1f' r='2' fill='none' %s/>", x(at), y(row[at]), STROKES.get(solver));
            }
        }
    }

    private static int x(int mark) {
        return 55 + 70 * mark;
    }

    /** Logarithmic above 0.1%, and cut off at 100%. */
    private static double y(double gap) {
        return 158 - 39 * Math.log10(1 + Math.max(0, Math.min(100, gap)) / 0.04);
    }

    private static void put(StringBuilder svg, String format, Object... values) {
        svg.append(String.format(Locale.ROOT, format, values)).append('\n');
    }
}
