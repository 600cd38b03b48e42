package apertura.evaluation;

import apertura.dose.Dose;
import apertura.dose.Dvh;
import apertura.dose.StructureDose;
import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.Decimals;
import apertura.model.Goal;
import apertura.model.GoalResult;
import apertura.model.GoalSet;
import apertura.model.Metric;
import apertura.model.Structure;
import apertura.model.Target;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A dose judged on every voxel.
 *
 * @param doubts where a goal may have been judged as something other than what was meant, or hides a cold spot, a sentence each
 * @param implied see {@link ImpliedGoals}
 */
public record Evaluation(
        Dose dose,
        List<Target> targets,
        List<GoalResult> results,
        double maxGy,
        List<String> doubts,
        List<GoalResult> implied) {
    /** A dose above this multiple of the highest prescription earns a warning, whatever the goals say. */
    public static final double HOT_SPOT_RATIO = 1.15;

    /** A structure holds the peak if its greatest dose is this share of it. */
    private static final double PEAK_SHARE = 0.99;

    /** How that warning starts. */
    public static final String HOT_SPOT = "Hot spot of ";

    public Evaluation(Dose dose, List<Target> targets, List<GoalResult> results, double maxGy) {
        this(dose, targets, results, maxGy, List.of(), List.of());
    }

    public static Evaluation of(Dose dose, GoalSet goals) {
        Case patientCase = dose.patientCase();
        Map<Structure, StructureDose> plain = new HashMap<>();
        List<GoalResult> results = goals.goals().stream()
                .map(goal -> {
                    Structure structure = patientCase.dosedStructure(goal.structure());
                    return (goal.basis().isPlain()
                                    ? plain.computeIfAbsent(structure, s -> known(dose, s, goal))
                                    : known(dose, structure, goal))
                            .judge(goal);
                })
                .toList();
        List<Target> targets = goals.targets(patientCase);
        double maxGy = dose.maxGy();
        ImpliedGoals implied = ImpliedGoals.of(patientCase, goals, targets);
        return new Evaluation(
                dose,
                targets,
                results,
                maxGy,
                Stream.of(
                                GoalDoubts.of(patientCase, goals, results),
                                CourseDoubts.of(dose, goals, results),
                                implied.coldSpots(dose, results))
                        .flatMap(List::stream)
                        .toList(),
                implied.judge(dose, targets, maxGy));
    }

    /** The doses on which the goal is judged. Refuses a structure of which none is known. */
    public static StructureDose known(Dose dose, Structure structure, Goal goal) {
        return dose.in(structure, goal)
                .orElseThrow(() -> new BadInputException("goal \"" + goal + "\": structure " + structure.name()
                        + (dose.in(structure).isEmpty()
                                ? " lies wholly outside the dose's grid, so its dose is unknown"
                                : " lies wholly outside an earlier dose's grid, so its dose is unknown; if that gave it none, add \""
                                        + goal.structure() + ": recovery 100%\"")));
    }

    /** Without what the prescriptions imply, which holds for one plan and not for a sum of courses. */
    public Evaluation ofSum() {
        return new Evaluation(dose, List.of(), results, maxGy, doubts, List.of());
    }

    public int metCount() {
        return (int) results.stream().filter(GoalResult::met).count();
    }

    /** The sum of all goals' shortfalls: plans rank by this, since no dose at all meets most goals. */
    public double shortfallGy() {
        return results.stream().mapToDouble(GoalResult::shortfallGy).sum();
    }

    /** One for each structure whose dose is known, in the case's order. */
    public List<Dvh> dvhs() {
        return dose.patientCase().structures().stream()
                .flatMap(s -> dose.in(s).stream())
                .map(StructureDose::dvh)
                .toList();
    }

    /** What the goal table alone would hide, a sentence each. */
    public List<String> warnings() {
        return Stream.of(doubts, missedByNoise(), hotSpot())
                .flatMap(List::stream)
                .toList();
    }

    /** A maximum or a minimum is that of one voxel, which noise moves by up to three standard deviations. */
    private List<String> missedByNoise() {
        double reachGy = 3 * dose.noisePercent() / 100 * maxGy;
        return results.stream()
                .filter(result -> !result.met()
                        && result.shortfallGy() < reachGy
                        && (result.goal().metric() == Metric.Statistic.MAX
                                || result.goal().metric() == Metric.Statistic.MIN))
                .map(
                        result -> "\"" + result.goal()
                                + "\" may be missed by the Monte Carlo's noise alone. Compute the dose with less noise, or judge a small volume such as D0.1cc.")
                .toList();
    }

    /** The structure that the goal was judged on, whose name may be spelled otherwise. */
    public Structure judged(GoalResult result) {
        return dose.patientCase().structure(result.goal().structure());
    }

    /** Whether the peak lies in a target whose own maximum allows it to be that hot, as a stereotactic one's does. */
    public boolean peaksAsMeant() {
        return targets.stream()
                .anyMatch(target -> results.stream()
                        .anyMatch(result -> ImpliedGoals.isMaximum(result.goal())
                                && result.met()
                                && result.goal().doseGy() > HOT_SPOT_RATIO * target.prescriptionGy()
                                && result.value() > PEAK_SHARE * maxGy
                                && judged(result).equals(target.structure())));
    }

    private List<String> hotSpot() {
        if (targets.isEmpty()
                || peaksAsMeant()
                || maxGy <= HOT_SPOT_RATIO * targets.get(0).prescriptionGy()
                || dose.hotSpotGy() <= HOT_SPOT_RATIO * targets.get(0).prescriptionGy()) {
            return List.of();
        }
        return List.of(HOT_SPOT + Decimals.fixed(maxGy, 1) + " Gy ("
                + Decimals.fixed(100 * maxGy / targets.get(0).prescriptionGy(), 0) + "% of the highest prescription) "
                + dose.hottestMm().asPlace() + ".");
    }
}
