package apertura.solver;

import java.util.Arrays;

/** Arithmetic on points. */
final class Vectors {
    private Vectors() {}

    static double[] filled(int size, double value) {
        double[] x = new double[size];
        Arrays.fill(x, value);
        return x;
    }

    static double dot(double[] x, double[] y) {
        double sum = 0;
        for (int i = 0; i < x.length; i++) {
            sum += x[i] * y[i];
        }
        return sum;
    }

    static double squaredNorm(double[] x) {
        return dot(x, x);
    }

    static double positiveNorm(double[] x) {
        return Math.sqrt(squaredNorm(positivePart(x)));
    }

    static double[] positivePart(double[] x) {
        return Arrays.stream(x).map(v -> Math.max(v, 0)).toArray();
    }

    /** a·x + b·y. */
    static double[] sum(double a, double[] x, double b, double[] y) {
        double[] sum = new double[x.length];
        for (int i = 0; i < x.length; i++) {
            sum[i] = a * x[i] + b * y[i];
        }
        return sum;
    }

    static double[] times(double factor, double[] x) {
        return sum(factor, x, 0, x);
    }

    static double norm(double[] x) {
        return Math.sqrt(squaredNorm(x));
    }

    static double[] minus(double[] x, double[] y) {
        return sum(1, x, -1, y);
    }

    /** (1 − α)·x + α·y. */
    static double[] mix(double[] x, double[] y, double alpha) {
        return sum(1 - alpha, x, alpha, y);
    }

    /** The nearest point with non-negative coordinates that sum to 1. */
    static double[] onSimplex(double[] x) {
        double[] sorted = x.clone();
        Arrays.sort(sorted);
        double sum = 0;
        double shift = Double.NEGATIVE_INFINITY;
        for (int kept = 1; kept <= x.length; kept++) {
            sum += sorted[x.length - kept];
            shift = Math.max(shift, (sum - 1) / kept);
        }
        return positivePart(minus(x, filled(x.length, shift)));
    }
}
