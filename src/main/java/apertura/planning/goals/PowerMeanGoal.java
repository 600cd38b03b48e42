package apertura.planning.goals;

import apertura.model.Goal;
import apertura.model.Structure;
import apertura.planning.descent.Penalty;
import apertura.solver.ScalarFunction;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** A limit on the gEUD. It is smooth as it stands, and convex where an upper limit has a ≥ 1 or a lower one a ≤ 1. */
record PowerMeanGoal(Goal goal, Structure structure, int[] rows, float[] shares, double a, double offsetGy)
        implements SampledGoal {
    /** A row counts as getting this share of the goal's dose at least, which keeps every power finite. */
    private static final double FLOOR = 0.01;

    /** The published objectives aim this far inside the limit. */
    private static final double INSET = 0.02;

    @Override
    public SampledGoal withOffset(double gy) {
        return new PowerMeanGoal(goal, structure, rows, shares, a, gy);
    }

    @Override
    public float decidingGy(float[] dose) {
        return (float) powerMean(row -> dose[row], floorGy(), null);
    }

    private double floorGy() {
        return FLOOR * Math.max(1, goal.doseGy());
    }

    /** {@code slopes} gets the derivative by each of {@link #rows}. */
    private double powerMean(IntToDoubleFunction dose, double floor, double @Nullable [] slopes) {
        double[] doses = Arrays.stream(rows)
                .mapToDouble(row -> Math.max(floor, dose.applyAsDouble(row)))
                .toArray();
        double scale =
                (a > 0 ? Arrays.stream(doses).max() : Arrays.stream(doses).min()).orElse(floor);
        double[] terms = new double[doses.length];
        double sum = 0;
        for (int i = 0; i < doses.length; i++) {
            terms[i] = shares[i] * StrictMath.pow(doses[i] / scale, a);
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
    private double signed(double[] x, DoubleUnaryOperator factor, double @Nullable [] gradient) {
        double[] slopes = new double[rows.length];
        double value = sign() * powerMean(row -> x[row], FLOOR * FLOOR, slopes);
        double times = sign() * factor.applyAsDouble(value);
        for (int i = 0; gradient != null && i < rows.length; i++) {
            gradient[rows[i]] += times * slopes[i];
        }
        return value;
    }

    @Override
    public GoalTerm term(double unitGy, float[] prescribedGy) {
        double threshold = (sign() - INSET) * levelGy() / unitGy;
        return (weight, x, gradient) -> {
            double excess =
                    Math.max(0, signed(x, value -> 2 * weight * Math.max(0, value - threshold), gradient) - threshold);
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
                return scale * (signed(x, value -> scale, gradient) - bound);
            }

            @Override
            public void calibrate(double[] x, double smoothing, double trueMiss, double rate) {
                bound += rate * (value(x) / scale - trueMiss);
            }
        };
    }

    @Override
    public ScalarFunction smoothed() {
        return (x, smoothing, gradient) -> signed(x, value -> 1, gradient);
    }
}
