package apertura.planning;

import apertura.model.Goal;
import apertura.model.Metric;
import apertura.model.Sense;
import apertura.model.Structure;
import apertura.model.Unit;

/**
 * A goal as the optimisers see it: at most a share of some reduced rows may lie on the wrong side of a dose. Every goal
 * kind has this form; a mean goal has one row, which holds the mean.
 *
 * @param shares each row's share of the volume, summing to 1
 * @param allowedShare the share that may lie on the wrong side
 * @param offsetGy what the deciding dose on every voxel exceeded the one on these rows by, when last measured
 */
record Criterion(Goal goal, Structure structure, int[] rows, float[] shares, double allowedShare, double offsetGy) {
    /** How much more a goal counts than one of the next lower priority. */
    private static final double PRIORITY_RATIO = 20;

    private static final int BINS = 256;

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

    /** +1 for an upper limit, −1 for a lower one. */
    int sign() {
        return goal.sense().sign();
    }

    /** The dose that these rows must keep to for the goal to hold on every voxel. */
    double levelGy() {
        return goal.doseGy() - offsetGy;
    }

    double importance() {
        return importance(goal);
    }

    static double importance(Goal goal) {
        return Math.pow(PRIORITY_RATIO, Goal.DEFAULT_PRIORITY - goal.priority());
    }

    boolean isMean() {
        return goal.metric() == Metric.Statistic.MEAN;
    }

    /** A few voxels decide it, so a sample can miss them. */
    boolean isExtreme() {
        return !isMean() && allowedShare * rows.length < 5;
    }

    Criterion withOffset(double gy) {
        return new Criterion(goal, structure, rows, shares, allowedShare, gy);
    }

    /** How far the deciding dose lies on the wrong side; negative when the goal holds. */
    double missGy(float[] dose) {
        return sign() * (decidingGy(dose) - levelGy());
    }

    /** The dose of the worst row once the allowed share is set aside, by weighted quickselect. */
    float decidingGy(float[] dose) {
        int sign = sign();
        if (allowedShare >= 1) {
            return sign > 0 ? 0 : Float.MAX_VALUE;
        }
        float[] keys = new float[rows.length];
        for (int i = 0; i < keys.length; i++) {
            keys[i] = sign * dose[rows[i]];
        }
        return sign * decidingKey(keys);
    }

    /** The same from each row's dose times the sign. The keys are overwritten. */
    float decidingKey(float[] keys) {
        if (allowedShare > 0) {
            return inDecidingBin(keys, allowedShare + 1e-7);
        }
        float worst = Float.NEGATIVE_INFINITY;
        for (float key : keys) {
            worst = key > worst ? key : worst;
        }
        return worst;
    }

    /** A histogram finds the bin that holds the deciding row, so that only its few rows need selecting. */
    private float inDecidingBin(float[] keys, double allowed) {
        float low = Float.POSITIVE_INFINITY;
        float high = Float.NEGATIVE_INFINITY;
        for (float key : keys) {
            low = key < low ? key : low;
            high = key > high ? key : high;
        }
        float perKey = (BINS - 1) / Math.max(high - low, 1e-20f);
        double[] bins = new double[BINS];
        for (int i = 0; i < keys.length; i++) {
            bins[(int) ((keys[i] - low) * perKey)] += shares[i];
        }
        int bin = BINS - 1;
        double remaining = allowed;
        while (bin > 0 && bins[bin] <= remaining) {
            remaining -= bins[bin--];
        }
        float[] weights = new float[keys.length];
        int size = 0;
        for (int i = 0; i < keys.length; i++) {
            if ((int) ((keys[i] - low) * perKey) == bin) {
                weights[size] = shares[i];
                keys[size++] = keys[i];
            }
        }
        return select(keys, weights, size, remaining);
    }

    private static float select(float[] keys, float[] weights, int count, double allowed) {
        double remaining = allowed;
        int size = count;
        while (true) {
            float pivot = keys[size / 2];
            float above = 0;
            float equal = 0;
            for (int i = 0; i < size; i++) {
                above += keys[i] > pivot ? weights[i] : 0;
                equal += keys[i] == pivot ? weights[i] : 0;
            }
            int side = above > remaining ? 1 : -1;
            if (side < 0) {
                remaining -= above + equal;
                if (remaining < 0) {
                    return pivot;
                }
            }
            int kept = 0;
            for (int i = 0; i < size; i++) {
                float key = keys[i];
                keys[kept] = key;
                weights[kept] = weights[i];
                kept += side * (key - pivot) > 0 ? 1 : 0;
            }
            if (kept == 0) {
                return pivot;
            }
            size = kept;
        }
    }
}
