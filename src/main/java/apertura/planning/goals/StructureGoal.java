package apertura.planning.goals;

import apertura.dose.TargetSurroundings;
import apertura.evaluation.ImpliedGoals;
import apertura.model.Case;
import apertura.model.Goal;
import apertura.model.GoalSet;
import apertura.model.Metric;
import apertura.model.Structure;
import apertura.model.Target;
import apertura.model.TargetIndex;
import apertura.model.Unit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A goal with the voxels that it is judged on.
 *
 * @param stated by a goal or a prescription; any other is a fallback or a guard
 * @param scenario the set-up error under which it is judged, or 0 for none
 * @param fractions of the dose, for a goal in EQD2 or BED; 0 if unknown
 */
public record StructureGoal(Goal goal, Structure structure, boolean stated, int scenario, int fractions) {
    /** The share of a target that its prescription is expected to cover. */
    private static final double USUAL_COVERAGE = 0.95;
    /** How much more a goal counts than one of the next lower priority. */
    private static final double PRIORITY_RATIO = 20;

    /** Unless the best dose is sought, a hot spot gives way to the stated goals until it is this much hotter still. */
    private static final double GROSS_HOT_SPOT = 1.1;

    /** Without a set-up error. */
    public StructureGoal(Goal goal, Structure structure, boolean stated) {
        this(goal, structure, stated, 0, 0);
    }

    /** On its own structure or, for a stereotactic index, as the limit on the dose around its target that it amounts to. */
    public static StructureGoal of(Case patientCase, Goal goal, boolean stated) {
        Structure own = patientCase.structure(goal.structure());
        if (!(goal.metric() instanceof TargetIndex index)) {
            return new StructureGoal(goal, own, stated);
        }
        TargetSurroundings.Zone zone = new TargetSurroundings.Zone(
                patientCase,
                own,
                index.otherTargets().stream().map(patientCase::structure).toList());
        boolean far = index.kind() == TargetIndex.Kind.D2CM;
        Goal limit = far
                ? goal.with(Metric.Statistic.MAX, goal.doseGy())
                : goal.with(
                        new Metric.VolumeAtDose(goal.doseGy(), Unit.CC),
                        patientCase.volumeCc(own) * index.mostVolume(goal.limit(), USUAL_COVERAGE));
        return new StructureGoal(
                limit,
                new Structure(
                        "around " + own.name(),
                        Arrays.stream(zone.voxels())
                                .filter(voxel -> !far || zone.isFar(voxel))
                                .toArray()),
                stated);
    }

    /** A limit on physical dose, made stricter by this share. */
    public StructureGoal withReserve(double share) {
        return share > 0 && goal.isPhysical()
                ? new StructureGoal(
                        goal.metric().atDose(goal, (1 - goal.sense().sign() * share) * goal.doseGy()),
                        structure,
                        stated,
                        scenario,
                        fractions)
                : this;
    }

    public StructureGoal inFractions(int count) {
        return new StructureGoal(goal, structure, stated, scenario, count);
    }

    /** The goals in order, their second tiers, the {@link ImpliedGoals}, and then the stated ones in each further scenario. */
    public static List<StructureGoal> of(
            Case patientCase, GoalSet goals, List<Target> targets, Structure tissue, int scenarios, boolean bestDose) {
        List<StructureGoal> structureGoals = new ArrayList<>();
        goals.goals().forEach(goal -> structureGoals.add(of(patientCase, goal, true)));
        for (Goal goal : goals.goals()) {
            goal.secondTier().ifPresent(second -> structureGoals.add(of(patientCase, second, false)));
        }
        ImpliedGoals implied = ImpliedGoals.of(patientCase, goals, targets);
        implied.coverage()
                .forEach(goal ->
                        structureGoals.add(new StructureGoal(goal, patientCase.structure(goal.structure()), true)));
        implied.nearMinima()
                .forEach(goal ->
                        structureGoals.add(new StructureGoal(goal, patientCase.structure(goal.structure()), false)));
        Goal maximum = implied.maximum();
        if (maximum != null) {
            if (!bestDose) {
                structureGoals.add(new StructureGoal(maximum, tissue, false));
            }
            structureGoals.add(new StructureGoal(
                    new Goal(
                            maximum.structure(),
                            maximum.metric(),
                            maximum.sense(),
                            (bestDose ? 1 : GROSS_HOT_SPOT) * maximum.limit()),
                    tissue,
                    false));
        }
        for (StructureGoal structureGoal : List.copyOf(structureGoals)) {
            for (int s = 1; s < scenarios && structureGoal.stated && !structureGoal.goal.nominal(); s++) {
                structureGoals.add(new StructureGoal(structureGoal.goal, structureGoal.structure, true, s, 0));
            }
        }
        return List.copyOf(structureGoals);
    }

    public static double importance(Goal goal) {
        return Math.pow(PRIORITY_RATIO, Goal.DEFAULT_PRIORITY - goal.priority());
    }

    /** What missing the goal counts when plans are ranked. */
    public static double gravity(Goal goal) {
        return importance(goal) * Precedence.of(goal).weight();
    }

    /** Whether this one holds first where both cannot. */
    public boolean outranks(StructureGoal other) {
        return gravity(goal) > gravity(other.goal);
    }

    public boolean isMaximum() {
        return ImpliedGoals.isMaximum(goal);
    }
}
