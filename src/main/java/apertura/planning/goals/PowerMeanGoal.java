package apertura.planning.goals;

import apertura.model.Goal;
import apertura.model.Metric;
import apertura.model.Response;
import apertura.model.Structure;
import apertura.planning.descent.Penalty;
import apertura.solver.ScalarFunction;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * A limit on the gEUD, or on the uniform dose of an outcome model. It is smooth as it stands, and convex where an upper
 * limit has a ≥ 1 or a lower one a ≤ 1.
 *
 * @param a NaN for a model that takes another mean
 */
record PowerMeanGoal(Goal goal, Structure structure, int[] rows, float[] shares, double a, double offsetGy)
        implements SampledGoal {
    /** A row counts as getting this share of the goal's dose at least, which keeps every power finite. */
    private static final double FLOOR = 0.01;

    /** The published objectives aim this far inside the limit. */
    private static final double INSET = 0.02;

    private static final double STEP_GY = 1e-3;

    @Override
    public SampledGoal withOffset(double gy) {
        return new PowerMeanGoal(goal, structure, rows, shares, a, gy);
    }

    @Override
    public float decidingGy(float[] dose) {
        return (float) powerMean(row -> dose[row], floorGy(), null);
    }

    @Override
    public double value(float[] dose, double coveredCc) {
        double gy = SampledGoal.super.value(dose, coveredCc);
        return goal.metric() instanceof Metric.Probability model
                ? 100 * model.response().probability(gy)
                : gy;
    }

    @Override
    public boolean alwaysHolds() {
        return goal.metric() instanceof Metric.Probability model && goal.limit() == model.openLimit();
    }

    /** The mean f⁻¹(Σ v·f(D)). Its slopes are v·f′(D)/f′(mean), by differences. */
    private double modelMean(Response response, double[] doses, double @Nullable [] slopes) {
        double leastGy = Arrays.stream(doses).min().orElse(0);
        double sum = 0;
        for (int i = 0; i < doses.length; i++) {
            sum += shares[i] * response.term(doses[i], leastGy);
        }
        double meanGy = response.ofMeanTerm(sum, leastGy);
        DoubleUnaryOperator rise =
                gy -> Math.abs(response.term(gy + STEP_GY, leastGy) - response.term(gy, leastGy)) + Double.MIN_NORMAL;
        double atMean = rise.applyAsDouble(meanGy);
        for (int i = 0; slopes != null && i < doses.length; i++) {
            slopes[i] = Math.min(1, shares[i] * rise.applyAsDouble(doses[i]) / atMean);
        }
        return meanGy;
    }

    private double floorGy() {
        return FLOOR * Math.max(1, goal.doseGy());
    }

    /** {@code slopes} gets the derivative by each of {@link #rows}. */
    private double powerMean(IntToDoubleFunction dose, double floor, double @Nullable [] slopes) {
        double[] doses = Arrays.stream(rows)
                .mapToDouble(row -> Math.max(floor, dose.applyAsDouble(row)))
                .toArray();
        if (Double.isNaN(a)) {
            return modelMean(((Metric.Probability) goal.metric()).response(), doses, slopes);
        }
        double scale =
                (a > 0 ? Arrays.stream(doses).max() : Arrays.stream(doses).min()).orElse(floor);
        double[] terms = new double[doses.length];
        double sum = 0;
        for (int i = 0; i < doses.length; i++) {
            terms[i] = shares[i] * (a == 1 ? doses[i] / scale : StrictMath.pow(doses[i] / scale, a));
            sum += terms[i];
        }
        double mean = scale * StrictMath.pow(sum, 1 / a);
        for (int i = 0; slopes != null && i < doses.length; i++) {
            slopes[i] = terms[i] / sum * mean / doses[i];
        }
        return mean;
    }

    private double[] slopes(float[] dose) {
        double[] slopes = new double[rows.length];
        powerMean(row -> dose[row], floorGy(), slopes);
        return slopes;
    }

    /** Every row is asked to move by what the whole lacks, each with a weight of its own slope. */
    @Override
    public void addPenalty(Penalty penalty, double weight, float aimGy, float probeGy, float[] dose, float decidingGy) {
        double[] slopes = slopes(dose);
        float lackGy = (float) ((aimGy - decidingGy) / Arrays.stream(slopes).sum());
        for (int i = 0; i < rows.length; i++) {
            float nowGy = dose[rows[i]];
            penalty.add(rows[i], sign() * (float) Math.sqrt(weight * slopes[i]), nowGy + lackGy, nowGy, probeGy);
        }
    }

    @Override
    public double pull(float aimGy, float[] dose, float decidingGy) {
        return Math.max(0, sign() * (decidingGy - aimGy));
    }

    @Override
    public void markDeciding(float[] dose, double nearGy, float[] gradient) {
        double[] slopes = slopes(dose);
        for (int i = 0; i < rows.length; i++) {
            gradient[rows[i]] = (float) (sign() * slopes[i]);
        }
    }

    /** The sign times the gEUD of x. Its gradient, times what {@code factor} makes of that value, is added. */
    private double signed(double[] x, double unitGy, DoubleUnaryOperator factor, double @Nullable [] gradient) {
        double[] slopes = new double[rows.length];
        // Only a power mean is the same in every unit.
        double unit = Double.isNaN(a) ? unitGy : 1;
        double value = sign() * powerMean(row -> unit * x[row], FLOOR * FLOOR, slopes) / unit;
        double times = sign() * factor.applyAsDouble(value);
        for (int i = 0; gradient != null && i < rows.length; i++) {
            gradient[rows[i]] += times * slopes[i];
        }
        return value;
    }

    @Override
    public GoalTerm term(double unitGy, float[] prescribedGy) {
        if (alwaysHolds()) {
            return (weight, x, gradient) -> 0;
        }
        double threshold = (sign() - INSET) * levelGy() / unitGy;
        return (weight, x, gradient) -> {
            double excess = Math.max(
                    0, signed(x, unitGy, value -> 2 * weight * Math.max(0, value - threshold), gradient) - threshold);
            return weight * excess * excess;
        };
    }

    @Override
    public ConvexStandIn convexStandIn(double unitGy, double firstEta) {
        double scale = 1 / Math.max(goal.doseGy() / unitGy, 0.1);
        return new ConvexStandIn() {
            private double bound = sign() * levelGy() / unitGy;

            @Override
            public double evaluate(double[] x, double smoothing, double @Nullable [] gradient) {
                return scale * (signed(x, unitGy, value -> scale, gradient) - bound);
            }

            @Override
            public void calibrate(double[] x, double smoothing, double trueMiss, double rate) {
                bound += rate * (value(x) / scale - trueMiss);
            }
        };
    }

    @Override
    public ScalarFunction smoothed(double unitGy) {
        return (x, smoothing, gradient) -> signed(x, unitGy, value -> 1, gradient);
    }
}
