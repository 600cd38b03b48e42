package apertura.dose;

import apertura.model.Goal;
import apertura.model.GoalResult;
import apertura.model.KnownDoses;
import apertura.model.Metric;
import apertura.model.Structure;
import apertura.model.Surroundings;
import apertura.model.Unit;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/** The doses of a structure's covered voxels or samples, which all have the same volume. No figure is binned. */
public final class StructureDose implements KnownDoses {
    /** Keeps 95 % of 100 voxels at 95 voxels when the product rounds up. */
    private static final double COUNT_TOLERANCE = 1e-9;

    private final Structure structure;
    private final double[] dosesGy;
    private final double voxelCc;
    private final double coveredShare;
    private final Map<List<String>, Surroundings> surroundings = new ConcurrentHashMap<>();
    private @Nullable Dose whole;

    public StructureDose(Structure structure, double[] dosesGy, double voxelCc, double coveredShare) {
        this.structure = structure;
        this.dosesGy = dosesGy;
        this.voxelCc = voxelCc;
        this.coveredShare = coveredShare;
    }

    /** Notes the distribution that these doses were taken from. */
    StructureDose takenFrom(Dose dose) {
        whole = dose;
        return this;
    }

    @Override
    public Surroundings surroundings(List<String> otherTargets) {
        Dose dose = whole;
        return dose == null
                ? KnownDoses.super.surroundings(otherTargets)
                : surroundings.computeIfAbsent(
                        otherTargets,
                        names -> new TargetSurroundings(
                                dose,
                                structure,
                                mean(gy -> gy),
                                names.stream()
                                        .map(dose.patientCase()::structure)
                                        .toList()));
    }

    public Structure structure() {
        return structure;
    }

    /** The share of the structure, from 0 to 1, that these figures describe. */
    public double coveredShare() {
        return coveredShare;
    }

    StructureDose knownIn(double share) {
        return new StructureDose(structure, dosesGy, voxelCc, share);
    }

    public double coveredCc() {
        return dosesGy.length * voxelCc;
    }

    /** In the metric's unit. */
    public double value(Metric metric) {
        return metric.value(this);
    }

    /** The dose that decides the goal: the goal holds when this lies on the right side of {@link Goal#doseGy}. */
    public double decidingDoseGy(Goal goal) {
        return goal.metric().decidingGy(this, goal.sense(), goal.limit());
    }

    @Override
    public double volumeAt(double doseGy, Unit unit) {
        int count = 0;
        for (double gy : dosesGy) {
            count += gy >= doseGy ? 1 : 0;
        }
        return unit == Unit.CC ? count * voxelCc : 100.0 * count / dosesGy.length;
    }

    @Override
    public double leastGyWithin(double volume, Unit unit) {
        return hottest(Math.ceil(voxels(volume, unit) - COUNT_TOLERANCE));
    }

    @Override
    public double mostGyBeyond(double volume, Unit unit) {
        double rank = Math.floor(voxels(volume, unit) + COUNT_TOLERANCE) + 1;
        return rank > dosesGy.length ? 0 : hottest(rank);
    }

    @Override
    public double minGy() {
        double min = Double.POSITIVE_INFINITY;
        for (double gy : dosesGy) {
            min = gy < min ? gy : min;
        }
        return min;
    }

    @Override
    public double maxGy() {
        double max = 0;
        for (double gy : dosesGy) {
            max = gy > max ? gy : max;
        }
        return max;
    }

    @Override
    public double mean(DoubleUnaryOperator ofGy) {
        double sum = 0;
        for (double gy : dosesGy) {
            sum += ofGy.applyAsDouble(gy);
        }
        return sum / dosesGy.length;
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
        double max = maxGy();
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
