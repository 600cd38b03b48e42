package apertura.dose.montecarlo;

import java.util.Arrays;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** A table of physical data that is a power law between its rows, and beyond its ends. */
final class LogTable {
    private final double[] logX;
    private final double[] logY;

    /** From x, y, x, y and so on, between white space. */
    LogTable(String pairs) {
        double[] logs = Pattern.compile("\\s+")
                .splitAsStream(pairs.strip())
                .mapToDouble(Double::parseDouble)
                .map(StrictMath::log)
                .toArray();
        logX = IntStream.range(0, logs.length / 2).mapToDouble(i -> logs[2 * i]).toArray();
        logY = IntStream.range(0, logs.length / 2)
                .mapToDouble(i -> logs[2 * i + 1])
                .toArray();
    }

    double at(double x) {
        return between(logX, logY, x);
    }

    /** The x at which an ascending table has this y. */
    double inverseAt(double y) {
        return between(logY, logX, y);
    }

    private static double between(double[] from, double[] to, double value) {
        double log = StrictMath.log(value);
        int found = Arrays.binarySearch(from, log);
        int above = Math.max(1, Math.min(from.length - 1, found < 0 ? -found - 1 : found));
        double way = (log - from[above - 1]) / (from[above] - from[above - 1]);
        return StrictMath.exp(to[above - 1] + way * (to[above] - to[above - 1]));
    }
}
