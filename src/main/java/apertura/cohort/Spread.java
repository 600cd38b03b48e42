package apertura.cohort;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/** One figure over the cases that have it. */
final class Spread {
    /** Fewer have no quartiles to speak of. */
    private static final int LEAST_FOR_OUTLIERS = 5;

    private final List<Value> values = new ArrayList<>();

    record Value(String caseName, double number, boolean met) {}

    void add(String caseName, double number, boolean met) {
        values.add(new Value(caseName, number, met));
    }

    List<Value> values() {
        return values;
    }

    long metCount() {
        return values.stream().filter(Value::met).count();
    }

    /** The least value, the three quartiles and the greatest. There must be values. */
    double[] quartiles() {
        return quantiles(values.stream().mapToDouble(Value::number), 0, 0.25, 0.5, 0.75, 1);
    }

    /** Linear between the ranks, as numpy's and R's are by default. */
    static double[] quantiles(DoubleStream numbers, double... shares) {
        double[] sorted = numbers.sorted().toArray();
        return Arrays.stream(shares)
                .map(share -> {
                    double rank = share * (sorted.length - 1);
                    int below = (int) rank;
                    return sorted[below]
                            + (rank - below) * (sorted[Math.min(below + 1, sorted.length - 1)] - sorted[below]);
                })
                .toArray();
    }

    /** Beyond Tukey's fences, and by more than 1 % of the median, since plans crowd at a goal's limit. */
    List<Value> outliers() {
        if (values.size() < LEAST_FOR_OUTLIERS) {
            return List.of();
        }
        double[] q = quartiles();
        double reach = Math.max(1.5 * (q[3] - q[1]), 0.01 * Math.abs(q[2]));
        return values.stream()
                .filter(value -> value.number < q[1] - reach || value.number > q[3] + reach)
                .toList();
    }
}
