package apertura.planning.run;

import apertura.planning.sample.SampledProblem;
import java.util.Arrays;

/** The figures by which the default planner shows its progress. Its own penalty will not do, since that keeps changing. */
public final class AutoFigures {
    private AutoFigures() {}

    /** The cost of the dose aim, without a unit. */
    public static double doseCost(SampledProblem model, float[] dose, double topGy) {
        return model.normalTissue().value(dose) / (topGy * topGy);
    }

    public static Convergence of(int iteration, double objective, double[] missGy, double topGy) {
        double violation = Math.sqrt(Arrays.stream(missGy)
                .map(gy -> Math.pow(Math.max(0, gy) / topGy, 2))
                .sum());
        return new Convergence(iteration, objective, violation, Double.NaN, Double.NaN, Double.NaN);
    }
}
