package apertura.solver;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The linear models ℓ(x, ·) of several smoothed functions at one point x. */
final class Linearisation {
    private final List<ScalarFunction> functions;
    private final double[] values;
    private final double[][] gradients;
    private double[] point;
    private double smoothing;

    Linearisation(List<ScalarFunction> functions, double[] point) {
        this.functions = functions;
        this.point = point;
        values = new double[functions.size()];
        gradients = new double[functions.size()][point.length];
    }

    /** Moves to x, with the smoothing of iteration k. */
    void at(double[] x, int k) {
        point = x;
        smoothing = 1 / Math.sqrt(k);
        for (int i = 0; i < values.length; i++) {
            Arrays.fill(gradients[i], 0);
            values[i] = functions.get(i).evaluate(x, smoothing, gradients[i]);
        }
    }

    double[] values() {
        return values.clone();
    }

    double smoothing() {
        return smoothing;
    }

    /** ℓ(x, p) of each function. */
    double[] towards(double[] p) {
        double[] direction = Vectors.minus(p, point);
        return IntStream.range(0, values.length)
                .mapToDouble(i -> values[i] + Vectors.dot(gradients[i], direction))
                .toArray();
    }

    /** The gradient of the weighted sum of the functions. */
    double[] gradient(double[] weights) {
        double[] sum = new double[point.length];
        for (int i = 0; i < values.length; i++) {
            double weight = weights[i];
            double[] gradient = gradients[i];
            for (int j = 0; weight != 0 && j < sum.length; j++) {
                sum[j] += weight * gradient[j];
            }
        }
        return sum;
    }
}
