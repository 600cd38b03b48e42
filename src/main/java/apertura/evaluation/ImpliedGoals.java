package apertura.evaluation;

import apertura.dose.Dose;
import apertura.model.Case;
import apertura.model.Decimals;
import apertura.model.Goal;
import apertura.model.GoalResult;
import apertura.model.GoalSet;
import apertura.model.Metric;
import apertura.model.Sense;
import apertura.model.Structure;
import apertura.model.Target;
import apertura.model.Unit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What goals leave unsaid: a bare prescription asks for coverage, and nobody wants a hot or a cold spot.
 *
 * @param coverage D95 at the prescription, for each target without a lower bound
 * @param nearMinima a least D98, for each target whose goals leave more than 2 % of it free
 * @param maximum on the outline or, without one, on {@link #ANYWHERE}; null if the goals state it
 */
public record ImpliedGoals(
        List<Goal> coverage,
        List<Goal> nearMinima,
        @Nullable Goal maximum) {
    /** A target's near-minimum is the dose of its hottest so many percent, as in ICRU Report 83. */
    private static final double NEAR_MINIMUM_PERCENT = 98;
    /** It should reach this share of the least dose that the target is asked to get. */
    private static final double COLD_SPOT_RATIO = 0.9;

    private static final String ANYWHERE = "Anywhere";

    /** A goal that lets some of a target exceed a dose expects a maximum this much above it. */
    private static final double ABOVE_A_TAIL = 1.04;

    public static ImpliedGoals of(Case patientCase, GoalSet goals, List<Target> targets) {
        if (targets.isEmpty()) {
            return new ImpliedGoals(List.of(), List.of(), null);
        }
        List<Goal> coverage = targets.stream()
                .filter(target ->
                        on(patientCase, goals, target.structure()).noneMatch(goal -> goal.sense() == Sense.AT_LEAST))
                .map(target -> new Goal(
                        target.structure().name(),
                        new Metric.DoseAtVolume(95, Unit.PERCENT),
                        Sense.AT_LEAST,
                        target.prescriptionGy()))
                .toList();
        List<Goal> nearMinima = targets.stream()
                .flatMap(target -> nearMinimum(patientCase, goals, target).stream())
                .toList();
        Optional<Structure> outline = PatientOutline.of(patientCase, targets);
        if (outline.stream().flatMap(body -> on(patientCase, goals, body)).anyMatch(ImpliedGoals::isMaximum)) {
            return new ImpliedGoals(coverage, nearMinima, null);
        }
        double hotGy = targets.stream()
                .flatMap(target -> on(patientCase, goals, target.structure()))
                .mapToDouble(goal -> goal.doseGy() * (isMaximum(goal) ? 1 : ABOVE_A_TAIL))
                .reduce(Evaluation.HOT_SPOT_RATIO * targets.get(0).prescriptionGy(), Math::max);
        return new ImpliedGoals(
                coverage,
                nearMinima,
                new Goal(
                        outline.map(Structure::name).orElse(ANYWHERE),
                        Metric.Statistic.MAX,
                        Sense.AT_MOST,
                        Math.round(100 * hotGy) / 100.0,
                        Goal.DEFAULT_PRIORITY + 1));
    }

    private static Optional<Goal> nearMinimum(Case patientCase, GoalSet goals, Target target) {
        List<Goal> lower = on(patientCase, goals, target.structure())
                .filter(goal -> goal.sense() == Sense.AT_LEAST)
                .toList();
        double wholeCc = patientCase.volumeCc(target.structure());
        boolean guarded = lower.stream()
                .flatMap(goal -> goal.metric().markerVolume(goal.limit()).stream())
                .anyMatch(volume -> volume.in(Unit.PERCENT, wholeCc) >= NEAR_MINIMUM_PERCENT);
        double leastGy = lower.stream().mapToDouble(Goal::doseGy).reduce(target.prescriptionGy(), Math::min);
        return guarded
                ? Optional.empty()
                : Optional.of(new Goal(
                        target.structure().name(),
                        new Metric.DoseAtVolume(NEAR_MINIMUM_PERCENT, Unit.PERCENT),
                        Sense.AT_LEAST,
                        Math.round(100 * COLD_SPOT_RATIO * leastGy) / 100.0,
                        Goal.DEFAULT_PRIORITY + 1));
    }

    private static Stream<Goal> on(Case patientCase, GoalSet goals, Structure structure) {
        return goals.goals().stream()
                .filter(goal -> goal.isPhysical()
                        && patientCase.structure(goal.structure()).equals(structure));
    }

    public static boolean isMaximum(Goal goal) {
        return goal.metric() == Metric.Statistic.MAX && goal.sense() == Sense.AT_MOST;
    }

    /** A sentence for each target that meets its lower limits, and yet has a near-minimum under its guard. */
    List<String> coldSpots(Dose dose, List<GoalResult> stated) {
        List<String> warnings = new ArrayList<>();
        for (Goal guard : nearMinima) {
            Structure target = dose.patientCase().structure(guard.structure());
            boolean hidden = stated.stream()
                            .allMatch(result -> result.met()
                                    || result.goal().sense() == Sense.AT_MOST
                                    || !dose.patientCase()
                                            .structure(result.goal().structure())
                                            .equals(target))
                    && coverage.stream()
                            .filter(goal -> goal.structure().equals(guard.structure()))
                            .allMatch(goal -> dose.in(target)
                                    .filter(doses -> doses.judge(goal).met())
                                    .isPresent());
            dose.in(target)
                    .map(doses -> doses.judge(guard))
                    .filter(result -> hidden && !result.met())
                    .ifPresent(result -> warnings.add("Cold spot in " + target.name() + ": its D98% is "
                            + Decimals.fixed(result.value(), 1) + " Gy, under " + Decimals.plain(100 * COLD_SPOT_RATIO)
                            + "% of the dose that it should get"
                            + Arrays.stream(target.voxels())
                                    .boxed()
                                    .filter(voxel -> !Double.isNaN(dose.atVoxel(voxel)))
                                    .min(Comparator.comparingDouble(dose::atVoxel))
                                    .map(voxel -> ". It is coldest "
                                            + dose.patientCase()
                                                    .grid()
                                                    .centreMm(voxel)
                                                    .asPlace())
                                    .orElse("")
                            + "."));
        }
        return warnings;
    }

    /** Those that the dose can be judged on. */
    List<GoalResult> judge(Dose dose, List<Target> targets, double maxGy) {
        List<GoalResult> results = new ArrayList<>();
        for (Target target : targets) {
            coverage.stream()
                    .filter(goal -> goal.structure().equals(target.structure().name()))
                    .findFirst()
                    .flatMap(goal -> dose.in(target.structure()).map(doses -> doses.judge(goal)))
                    .ifPresent(results::add);
        }
        if (maximum != null) {
            Goal limit = maximum;
            results.add(PatientOutline.of(dose.patientCase(), targets)
                    .flatMap(dose::in)
                    .map(doses -> doses.judge(limit))
                    .orElseGet(() -> new GoalResult(limit, maxGy, Math.max(0, maxGy - limit.limit()), 1)));
        }
        return List.copyOf(results);
    }
}
