package apertura.planning.tradeoff;

import apertura.dose.Dose;
import apertura.dose.StructureDose;
import apertura.evaluation.PatientOutline;
import apertura.model.Case;
import apertura.model.Goal;
import apertura.model.GoalSet;
import apertura.model.Metric;
import apertura.model.Structure;
import apertura.model.Target;
import apertura.model.Unit;
import apertura.structures.DistanceField;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What a slider moves: a convex figure of the plan's own physical dose, in Gy. */
public record Objective(String name, Structure structure, Kind kind) {
    private static final double TAIL_PERCENT = 5;

    /** Dose this near to the targets is what a plan that does not conform spills. */
    private static final double RING_MM = 15;

    private static final int MOST_ORGAN_FIGURES = 8;
    private static final int MOST_TARGETS = 3;

    /** An organ with a mean below this share of the highest prescription, and no goal, has nothing to gain. */
    private static final double FAINT = 0.03;

    /** The figures. */
    public enum Kind {
        MEAN,
        MAX,
        /** The mean of a target's coldest part, which stands for its coverage. */
        COLDEST,
        /** The mean of its hottest part. */
        HOTTEST
    }

    /** The organs that the goals name come first, and then those with the most dose. */
    static List<Objective> of(Dose balanced, GoalSet goals) {
        Case patientCase = balanced.patientCase();
        List<Target> targets = goals.requireTargets(patientCase);
        int[] treated = targets.stream()
                .flatMapToInt(target -> Arrays.stream(target.structure().voxels()))
                .toArray();
        DistanceField distances = new DistanceField(patientCase.grid(), treated, RING_MM + 1);
        Structure outline = PatientOutline.of(patientCase, targets).orElse(null);
        Function<Structure, List<Goal>> limits = organ -> goals.goals().stream()
                .filter(goal -> patientCase.structure(goal.structure()).equals(organ))
                .toList();
        Map<Structure, Double> means = new LinkedHashMap<>();
        patientCase.structures().stream()
                .filter(organ -> !organ.equals(outline)
                        && !organ.isNamedAsBody()
                        && Arrays.stream(organ.voxels()).anyMatch(voxel -> distances.atMm(voxel) > 0))
                .filter(organ -> !limits.apply(organ).isEmpty()
                        || (!organ.isNamedAsTarget() && (outline == null || 2 * organ.size() < outline.size())))
                .forEach(organ ->
                        balanced.in(organ).ifPresent(doses -> means.put(organ, doses.value(Metric.Statistic.MEAN))));
        means.entrySet()
                .removeIf(organ -> limits.apply(organ.getKey()).isEmpty()
                        && organ.getValue() < FAINT * targets.get(0).prescriptionGy());
        List<Objective> all = means.entrySet().stream()
                .sorted(Comparator.<Map.Entry<Structure, Double>, Boolean>comparing(
                                organ -> limits.apply(organ.getKey()).isEmpty())
                        .thenComparingDouble(organ -> -organ.getValue()))
                .map(Map.Entry::getKey)
                .flatMap(organ -> Stream.of(
                                new Objective(organ.name() + " mean", organ, Kind.MEAN),
                                new Objective(organ.name() + " max", organ, Kind.MAX))
                        .limit(
                                limits.apply(organ).stream()
                                                .anyMatch(goal -> isNearMaximum(goal, patientCase.volumeCc(organ)))
                                        ? 2
                                        : 1))
                .limit(MOST_ORGAN_FIGURES)
                .collect(Collectors.toCollection(ArrayList::new));
        targets.stream()
                .limit(MOST_TARGETS)
                .map(Target::structure)
                .forEach(target -> all.add(new Objective(target.name() + " coldest 5%", target, Kind.COLDEST)));
        all.add(new Objective(
                targets.get(0).structure().name() + " hottest 5%",
                targets.get(0).structure(),
                Kind.HOTTEST));
        int[] ring = (outline == null
                        ? IntStream.range(0, patientCase.grid().voxelCount())
                        : Arrays.stream(outline.voxels()))
                .filter(voxel ->
                        distances.atMm(voxel) > 0 && distances.atMm(voxel) <= RING_MM && balanced.atVoxel(voxel) > 0)
                .toArray();
        if (ring.length > 0) {
            all.add(new Objective("Spill around the targets", new Structure("spill", ring), Kind.MEAN));
        }
        return List.copyOf(all);
    }

    private static boolean isNearMaximum(Goal goal, double wholeCc) {
        return goal.metric().unit() == Unit.GY
                && goal.metric()
                        .markerVolume(goal.limit())
                        .filter(volume -> volume.in(Unit.PERCENT, wholeCc) <= TAIL_PERCENT)
                        .isPresent();
    }

    /** +1 where less is better, and −1 where more is. */
    public int sign() {
        return kind == Kind.COLDEST ? -1 : 1;
    }

    public double valueGy(Dose dose) {
        StructureDose doses = dose.in(structure).orElseThrow();
        if (kind == Kind.MEAN || kind == Kind.MAX) {
            return doses.value(kind == Kind.MEAN ? Metric.Statistic.MEAN : Metric.Statistic.MAX);
        }
        int sign = sign();
        double edgeGy = doses.leastGyWithin(sign > 0 ? TAIL_PERCENT : 100 - TAIL_PERCENT, Unit.PERCENT);
        return edgeGy + sign * doses.mean(gy -> Math.max(0, sign * (gy - edgeGy))) * 100 / TAIL_PERCENT;
    }
}
