package apertura.dose;

import apertura.model.Goal;
import apertura.model.GoalResult;
import apertura.model.Metric;
import apertura.model.Sense;
import apertura.model.Structure;
import apertura.model.Unit;
import java.util.Arrays;

/** The doses of a structure's covered voxels, which all have the same volume. Every figure is exact. */
public final class StructureDose {
    /** Keeps 95 % of 100 voxels at 95 voxels when the product rounds up. */
    private static final double COUNT_TOLERANCE = 1e-9;

    private final Structure structure;
    private final double[] dosesGy;
    private final double voxelCc;

    StructureDose(Structure structure, double[] dosesGy, double voxelCc) {
        this.structure = structure;
        this.dosesGy = dosesGy;
        this.voxelCc = voxelCc;
    }

    public Structure structure() {
        return structure;
    }

    /** The share of the structure, from 0 to 1, that these figures describe. */
    public double coveredShare() {
        return (double) dosesGy.length / structure.size();
    }

    public double coveredCc() {
        return dosesGy.length * voxelCc;
    }

    /** In the metric's unit. */
    public double value(Metric metric) {
        if (metric instanceof Metric.VolumeAtDose v) {
            int count = 0;
            for (double gy : dosesGy) {
                count += gy >= v.doseGy() ? 1 : 0;
            }
            return v.unit() == Unit.CC ? count * voxelCc : 100.0 * count / dosesGy.length;
        }
        if (metric instanceof Metric.DoseAtVolume d) {
            return hottest(Math.ceil(voxels(d.volume(), d.volumeUnit()) - COUNT_TOLERANCE));
        }
        double min = Double.POSITIVE_INFINITY;
        double max = 0;
        double sum = 0;
        for (double gy : dosesGy) {
            min = gy < min ? gy : min;
            max = gy > max ? gy : max;
            sum += gy;
        }
        return switch ((Metric.Statistic) metric) {
            case MIN -> min;
            case MAX -> max;
            case MEAN -> sum / dosesGy.length;
        };
    }

    /** The dose that decides the goal: the goal holds when this lies on the right side of {@link Goal#doseGy}. */
    public double decidingDoseGy(Goal goal) {
        if (goal.metric() instanceof Metric.VolumeAtDose v) {
            double voxels = voxels(goal.limit(), v.unit());
            double rank = goal.sense() == Sense.AT_LEAST
                    ? Math.ceil(voxels - COUNT_TOLERANCE)
                    : Math.floor(voxels + COUNT_TOLERANCE) + 1;
            return rank > dosesGy.length ? 0 : hottest(rank);
        }
        return value(goal.metric());
    }

    public GoalResult judge(Goal goal) {
        GoalResult result = new GoalResult(goal, value(goal.metric()), 0, coveredShare());
        return result.met()
                ? result
                : new GoalResult(goal, result.value(), Math.abs(decidingDoseGy(goal) - goal.doseGy()), coveredShare());
    }

    public Dvh dvh() {
        return Dvh.of(structure, dosesGy, i -> voxelCc);
    }

    private double voxels(double volume, Unit unit) {
        return unit == Unit.CC ? volume / voxelCc : volume * dosesGy.length / 100;
    }

    /** The dose of the voxel of this rank, 1 being the hottest. Only the histogram bin that holds it is sorted. */
    private double hottest(double rank) {
        int remaining = (int) Math.max(1, Math.min(dosesGy.length, rank));
        int[] counts = new int[1025];
        double max = value(Metric.Statistic.MAX);
        if (max < Double.MIN_NORMAL * counts.length) {
            return max;
        }
        double binsPerGy = (counts.length - 1) / max;
        for (double gy : dosesGy) {
            counts[(int) (gy * binsPerGy)]++;
        }
        int bin = counts.length - 1;
        while (remaining > counts[bin]) {
            remaining -= counts[bin--];
        }
        double[] inBin = new double[counts[bin]];
        int size = 0;
        for (double gy : dosesGy) {
            if ((int) (gy * binsPerGy) == bin) {
                inBin[size++] = gy;
            }
        }
        Arrays.sort(inBin);
        return inBin[size - remaining];
    }
}
