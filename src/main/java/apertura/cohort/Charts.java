package apertura.cohort;

import apertura.model.Decimals;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** The page's pictures, as SVG. The style sheet colours the classes "plan" and "own". */
final class Charts {
    private static final double STRIP_WIDTH = 380;
    private static final double SIDE = 14;
    /** Of more cases than this, only the outliers get a dot. */
    private static final int MOST_DOTS = 60;

    private static final double DVH_WIDTH = 300;
    private static final double DVH_HEIGHT = 150;
    private static final double DVH_LEFT = 34;
    private static final double DVH_TOP = 8;

    private Charts() {}

    private static String svg(String format, Object... values) {
        return String.format(Locale.ROOT, format, values);
    }

    /** 1, 2 or 5 times a power of ten, so that at most 6 steps span the range. */
    private static double step(double range) {
        double decade = Math.pow(10, Math.floor(Math.log10(range / 6)));
        return decade * (range <= 6 * decade ? 1 : range <= 12 * decade ? 2 : range <= 30 * decade ? 5 : 10);
    }

    /** A box and dots for the plans, the same for the cases' own doses, and a line at the goal's limit. */
    static String strip(Overview.Figure figure) {
        DoubleSummaryStatistics all = DoubleStream.concat(
                        Stream.of(figure.plan(), figure.own())
                                .flatMap(spread -> spread.values().stream())
                                .mapToDouble(Spread.Value::number),
                        DoubleStream.of(figure.limit()).filter(Double::isFinite))
                .summaryStatistics();
        double step = step(Math.max(all.getMax() - all.getMin(), Math.max(1e-3, 0.02 * Math.abs(all.getMax()))));
        long first = (long) Math.floor(all.getMin() / step);
        long last = Math.max(first + 1, (long) Math.ceil(all.getMax() / step));
        DoubleUnaryOperator x = value -> SIDE + (STRIP_WIDTH - 2 * SIDE) * (value / step - first) / (last - first);
        int bottom = figure.own().values().isEmpty() ? 18 : 34;
        StringBuilder out = new StringBuilder(
                svg("<svg role='img' aria-label='Spread' width='%.0f' height='%d'>", STRIP_WIDTH, bottom + 14));
        for (long tick = first; tick <= last; tick++) {
            out.append(svg(
                    "<path class='grid' d='M%.1f 0V%d'/><text x='%1$.1f' y='%d'>%s</text>",
                    x.applyAsDouble(tick * step), bottom, bottom + 11, Decimals.plain(tick * step)));
        }
        out.append(box(figure.plan(), "plan", 9, x)).append(box(figure.own(), "own", 25, x));
        if (Double.isFinite(figure.limit())) {
            out.append(svg("<path class='limit' d='M%.1f 0V%d'/>", x.applyAsDouble(figure.limit()), bottom));
        }
        return out + "</svg>";
    }

    private static String box(Spread spread, String kind, int y, DoubleUnaryOperator x) {
        if (spread.values().isEmpty()) {
            return "";
        }
        double[] q = Arrays.stream(spread.quartiles()).map(x).toArray();
        StringBuilder out = new StringBuilder(svg(
                "<g class='%s'><path class='band' d='M%.1f %dv12H%.1fv-12z'/><path class='line' d='M%.1f %dv12'/><path class='thin' d='M%.1f %dH%.1f'/>",
                kind, q[1], y - 6, q[3], q[2], y - 6, q[0], y, q[4]));
        (spread.values().size() <= MOST_DOTS ? spread.values() : spread.outliers())
                .forEach(value -> out.append(svg(
                        "<circle class='%s' cx='%.1f' cy='%d' r='2.6'><title>%s: %.2f</title></circle>",
                        value.met() ? "met" : "missed",
                        x.applyAsDouble(value.number()),
                        y,
                        Page.escaped(value.caseName()),
                        value.number())));
        return out + "</g>";
    }

    /** At each volume, the median dose with a band between the quartiles. */
    static String dvh(Overview.Curves curves, double topGy) {
        double step = step(Math.max(0.1, topGy));
        long last = (long) Math.ceil(Math.max(0.1, topGy) / step);
        double scale = DVH_WIDTH / (last * step);
        StringBuilder out = new StringBuilder(svg(
                "<svg role='img' aria-label='Median DVH' width='%.0f' height='%.0f'>",
                DVH_LEFT + DVH_WIDTH + 24, DVH_TOP + DVH_HEIGHT + 18));
        for (long tick = 0; tick <= last; tick++) {
            out.append(svg(
                    "<path class='grid' d='M%.1f %.0fv%.0f'/><text x='%1$.1f' y='%.0f'>%s</text>",
                    DVH_LEFT + tick * step * scale,
                    DVH_TOP,
                    DVH_HEIGHT,
                    DVH_TOP + DVH_HEIGHT + 13,
                    Decimals.plain(tick * step) + (tick == last ? " Gy" : "")));
        }
        for (int percent = 0; percent <= 100; percent += 25) {
            double y = DVH_TOP + DVH_HEIGHT * (100 - percent) / 100;
            out.append(svg(
                    "<path class='grid' d='M%.0f %.1fh%.0f'/><text x='16' y='%.1f'>%s</text>",
                    DVH_LEFT, y, DVH_WIDTH, y + 3, percent + (percent == 100 ? "%" : "")));
        }
        return out + band(curves.own(), "own", scale) + band(curves.plan(), "plan", scale) + "</svg>";
    }

    private static String band(List<float[]> cases, String kind, double scale) {
        if (cases.isEmpty()) {
            return "";
        }
        List<String> low = new ArrayList<>();
        List<String> median = new ArrayList<>();
        List<String> high = new ArrayList<>();
        for (int step = 0; step <= Judged.DVH_STEPS; step++) {
            int at = step;
            double[] q = Spread.quantiles(cases.stream().mapToDouble(gy -> gy[at]), 0.25, 0.5, 0.75);
            double y = DVH_TOP + DVH_HEIGHT * (Judged.DVH_STEPS - step) / Judged.DVH_STEPS;
            low.add(0, svg("%.1f,%.1f", DVH_LEFT + q[0] * scale, y));
            median.add(svg("%.1f,%.1f", DVH_LEFT + q[1] * scale, y));
            high.add(svg("%.1f,%.1f", DVH_LEFT + q[2] * scale, y));
        }
        return svg(
                "<g class='%s'><path class='band' d='M%s %sz'/><path class='line' d='M%s H%.0f'/></g>",
                kind, String.join(" ", high), String.join(" ", low), String.join(" ", median), DVH_LEFT);
    }
}
