package apertura.experiments;

import apertura.model.Decimals;
import apertura.solver.ScalarFunction;
import java.util.Locale;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;

/** What the experiments all calculate or print. */
final class Numbers {
    private Numbers() {}

    static String since(long startNs) {
        return Decimals.fixed((System.nanoTime() - startNs) / 1e9, 1) + " s";
    }

    static String scientific(double value) {
        return String.format(Locale.ROOT, "%.2e", value);
    }

    static double dot(double[] x, double[] y) {
        double sum = 0;
        for (int i = 0; i < x.length; i++) {
            sum += x[i] * y[i];
        }
        return sum;
    }

    static double norm(double[] x) {
        return Math.sqrt(dot(x, x));
    }

    static double[] gradient(ScalarFunction f, double[] x) {
        double[] gradient = new double[x.length];
        f.evaluate(x, 0, gradient);
        return gradient;
    }

    static double[] gaussians(int count, RandomGenerator random) {
        return DoubleStream.generate(random::nextGaussian).limit(count).toArray();
    }

    static double[] filled(int count, double value) {
        return DoubleStream.generate(() -> value).limit(count).toArray();
    }
}
