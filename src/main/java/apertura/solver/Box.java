package apertura.solver;

import java.util.stream.IntStream;

/** The set lower ≤ x ≤ upper. Bounds must be finite where it serves as an oracle. */
public record Box(double[] lower, double[] upper) implements LinearOracle, ConvexSet {
    public Box {
        if (lower.length != upper.length || IntStream.range(0, lower.length).anyMatch(i -> !(lower[i] <= upper[i]))) {
            throw new IllegalArgumentException("a box needs lower <= upper in every coordinate");
        }
    }

    public static Box uniform(int dimension, double lower, double upper) {
        return new Box(Vectors.filled(dimension, lower), Vectors.filled(dimension, upper));
    }

    @Override
    public double[] argmin(double[] costs) {
        return IntStream.range(0, costs.length)
                .mapToDouble(i -> costs[i] < 0 ? upper[i] : lower[i])
                .toArray();
    }

    @Override
    public double[] nearest(double[] x) {
        double[] next = new double[x.length];
        for (int i = 0; i < x.length; i++) {
            next[i] = Math.max(lower[i], Math.min(upper[i], x[i]));
        }
        return next;
    }

    // These two are spelled out for the API check, which takes a sub-interface's defaults for abstract methods.
    @Override
    public double value(double[] x) {
        return ConvexSet.super.value(x);
    }

    @Override
    public double[] prox(double[] x, double step) {
        return ConvexSet.super.prox(x, step);
    }
}
