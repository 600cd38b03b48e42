package apertura.planning.goals;

import apertura.model.Goal;
import apertura.model.Metric;
import apertura.model.Sense;
import apertura.model.Structure;
import apertura.model.Unit;
import apertura.planning.descent.Penalty;
import apertura.solver.ScalarFunction;

/**
 * At most a share of the rows may lie on the wrong side of a dose: a dose-volume goal, a maximum or a minimum. A mean goal
 * has this form too, with one row that holds the mean.
 *
 * @param allowedShare the share that may lie on the wrong side
 */
public record QuantileGoal(
        Goal goal, Structure structure, int[] rows, float[] shares, double allowedShare, double offsetGy)
        implements SampledGoal {
    /** An extreme goal weighs each row as one of at most this many, whatever volume it stands for. */
    private static final double EXTREME_ROWS = 200;

    static double allowedShare(Goal goal, int voxelCount, double voxelCc) {
        double hottest;
        if (goal.metric() instanceof Metric.VolumeAtDose v) {
            hottest = share(goal.limit(), v.unit(), voxelCount * voxelCc);
        } else if (goal.metric() instanceof Metric.DoseAtVolume d) {
            double voxels = Math.max(
                    1,
                    Math.min(
                            voxelCount,
                            Math.ceil(voxelCount * share(d.volume(), d.volumeUnit(), voxelCount * voxelCc) - 1e-9)));
            hottest = (goal.sense() == Sense.AT_MOST ? voxels - 1 : voxels) / voxelCount;
        } else if (goal.metric() instanceof Metric.ColdVolume v) {
            hottest = 1 - share(goal.limit(), v.unit(), voxelCount * voxelCc);
        } else if (goal.metric() instanceof Metric.ColdDose d) {
            double coldest =
                    Math.max(1, Math.ceil(voxelCount * share(d.volume(), d.volumeUnit(), voxelCount * voxelCc) - 1e-9));
            hottest = (voxelCount - coldest + (goal.sense() == Sense.AT_MOST ? 0 : 1)) / voxelCount;
        } else if (goal.metric() == Metric.Statistic.MEAN) {
            return 0;
        } else {
            boolean everyVoxel = (goal.metric() == Metric.Statistic.MAX) == (goal.sense() == Sense.AT_MOST);
            return everyVoxel ? 0 : 1 - 1.0 / voxelCount;
        }
        return goal.sense() == Sense.AT_MOST ? hottest : 1 - hottest;
    }

    private static double share(double volume, Unit unit, double wholeCc) {
        return Math.min(1, volume / (unit == Unit.CC ? wholeCc : 100));
    }

    boolean isMean() {
        return goal.metric() == Metric.Statistic.MEAN;
    }

    @Override
    public boolean alwaysHolds() {
        return allowedShare >= 1;
    }

    @Override
    public boolean isExtreme() {
        return !isMean() && allowedShare * rows.length < 5;
    }

    @Override
    public SampledGoal withOffset(double gy) {
        return new QuantileGoal(goal, structure, rows, shares, allowedShare, gy);
    }

    /** The dose of the worst row once the allowed share is set aside. */
    @Override
    public float decidingGy(float[] dose) {
        int sign = sign();
        if (allowedShare >= 1) {
            return sign > 0 ? 0 : Float.MAX_VALUE;
        }
        float[] keys = new float[rows.length];
        for (int i = 0; i < keys.length; i++) {
            keys[i] = sign * dose[rows[i]];
        }
        return sign * WeightedQuantile.of(keys, shares, allowedShare);
    }

    @Override
    public double value(float[] dose, double coveredCc) {
        if (goal.metric().unit() == Unit.GY) {
            return SampledGoal.super.value(dose, coveredCc);
        }
        double share = 0;
        for (int i = 0; i < rows.length; i++) {
            share += dose[rows[i]] >= levelGy() ? shares[i] : 0;
        }
        share = goal.metric().fallsWithDose() ? Math.max(0, 1 - share) : share;
        return Math.min(1, share) * (goal.metric().unit() == Unit.CC ? coveredCc : 100);
    }

    /** The squared miss of the rows between the aim and the deciding dose; the rows that the goal lets go cost nothing. */
    @Override
    public void addPenalty(Penalty penalty, double weight, float aimGy, float probeGy, float[] dose, float decidingGy) {
        int sign = sign();
        float[] roots = Penalty.roots(shares);
        boolean extreme = isExtreme();
        float root = sign * (float) Math.sqrt(weight * gain());
        // Rows far inside the limit cannot reach it before the penalty is built again.
        float nearest = sign * aimGy - 5 * probeGy;
        for (int i = 0; i < rows.length; i++) {
            float key = sign * dose[rows[i]];
            if (key <= sign * decidingGy && key > nearest) {
                penalty.add(rows[i], extreme ? root : root * roots[i], aimGy, dose[rows[i]], probeGy);
            }
        }
    }

    /** What a row's share is multiplied by: a goal with a thin tail has few rows to press with. */
    private double gain() {
        double tail = Math.min(allowedShare, 1 - allowedShare);
        return isMean()
                ? 1
                : isExtreme() ? 1 / Math.min(EXTREME_ROWS, rows.length) : 1 / Math.max(0.05, Math.min(0.3, 4 * tail));
    }

    @Override
    public double pull(float aimGy, float[] dose, float decidingGy) {
        int sign = sign();
        float aim = sign * aimGy;
        boolean extreme = isExtreme();
        double sum = 0;
        for (int i = 0; i < rows.length; i++) {
            float key = sign * dose[rows[i]];
            sum += key > aim && key <= sign * decidingGy ? (extreme ? 1 : shares[i]) * (key - aim) : 0;
        }
        return gain() * sum;
    }

    @Override
    public void markDeciding(float[] dose, double nearGy, float[] gradient) {
        int sign = sign();
        double deciding = sign * decidingGy(dose);
        double from = Math.min(deciding, sign * levelGy()) - nearGy;
        for (int i = 0; i < rows.length; i++) {
            double key = sign * dose[rows[i]];
            gradient[rows[i]] = key > from && key <= deciding + nearGy ? sign * shares[i] : 0;
        }
    }

    @Override
    public GoalTerm term(double unitGy, float[] prescribedGy) {
        return new QuantileTerm(this, unitGy, prescribedGy);
    }

    @Override
    public ConvexStandIn convexStandIn(double unitGy, double firstEta) {
        return new Cvar(this, unitGy, firstEta);
    }

    @Override
    public ScalarFunction smoothed(double unitGy) {
        return new SmoothedQuantile(this);
    }
}
