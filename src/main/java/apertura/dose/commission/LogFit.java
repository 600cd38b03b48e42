package apertura.dose.commission;

import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.MultivariateVectorFunction;
import org.apache.commons.math3.fitting.leastsquares.LeastSquaresBuilder;
import org.apache.commons.math3.fitting.leastsquares.LeastSquaresProblem;
import org.apache.commons.math3.fitting.leastsquares.LevenbergMarquardtOptimizer;
import org.apache.commons.math3.linear.ArrayRealVector;

/** Least squares over the logarithms of positive values, by Levenberg–Marquardt. */
final class LogFit {
    private static final double STEP = 0.01;
    private static final int MOST_ROUNDS = 40;

    private LogFit() {}

    /** From logarithms to logarithms. The bounds are of the values themselves. */
    static double[] solve(
            double[] start, double[] least, double[] most, MultivariateVectorFunction residuals, Runnable eachRound) {
        LeastSquaresProblem problem = new LeastSquaresBuilder()
                .start(start)
                .target(new double[residuals.value(start).length])
                .model(residuals, logs -> {
                    eachRound.run();
                    return slopes(residuals, logs);
                })
                .lazyEvaluation(true)
                .parameterValidator(logs -> new ArrayRealVector(IntStream.range(0, least.length)
                        .mapToDouble(i -> Math.max(Math.log(least[i]), Math.min(Math.log(most[i]), logs.getEntry(i))))
                        .toArray()))
                .checker((round, before, now) -> round >= MOST_ROUNDS)
                .maxIterations(Integer.MAX_VALUE)
                .maxEvaluations(Integer.MAX_VALUE)
                .build();
        return new LevenbergMarquardtOptimizer()
                .withInitialStepBoundFactor(0.1)
                .withCostRelativeTolerance(1e-4)
                .withParameterRelativeTolerance(1e-6)
                .optimize(problem)
                .getPoint()
                .toArray();
    }

    private static double[][] slopes(MultivariateVectorFunction residuals, double[] logs) {
        double[] here = residuals.value(logs);
        double[][] slopes = new double[here.length][logs.length];
        for (int p = 0; p < logs.length; p++) {
            double[] moved = logs.clone();
            moved[p] += STEP;
            double[] there = residuals.value(moved);
            for (int r = 0; r < here.length; r++) {
                slopes[r][p] = (there[r] - here[r]) / STEP;
            }
        }
        return slopes;
    }
}
