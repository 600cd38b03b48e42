package apertura.planning.problem;

import apertura.dose.ImpliedGoals;
import apertura.model.Case;
import apertura.model.Goal;
import apertura.model.GoalSet;
import apertura.model.Structure;
import apertura.model.Target;
import java.util.ArrayList;
import java.util.List;

/** A goal with the voxels that it is judged on. One that is not {@code stated}, by a goal or a prescription, is a fallback or a guard. */
public record StructureGoal(Goal goal, Structure structure, boolean stated) {
    /** How much more a goal counts than one of the next lower priority. */
    private static final double PRIORITY_RATIO = 20;

    /** A hot spot gives way to the stated goals, until it is this much hotter still. */
    private static final double GROSS_HOT_SPOT = 1.1;

    /** The goals in order, then their second tiers and the {@link ImpliedGoals}. */
    static List<StructureGoal> of(Case patientCase, GoalSet goals, List<Target> targets, Structure tissue) {
        List<StructureGoal> demands = new ArrayList<>();
        goals.goals()
                .forEach(goal -> demands.add(new StructureGoal(goal, patientCase.structure(goal.structure()), true)));
        for (Goal goal : goals.goals()) {
            goal.secondTier()
                    .ifPresent(second ->
                            demands.add(new StructureGoal(second, patientCase.structure(goal.structure()), false)));
        }
        ImpliedGoals implied = ImpliedGoals.of(patientCase, goals, targets);
        implied.coverage()
                .forEach(goal -> demands.add(new StructureGoal(goal, patientCase.structure(goal.structure()), true)));
        Goal maximum = implied.maximum();
        if (maximum != null) {
            demands.add(new StructureGoal(maximum, tissue, false));
            demands.add(new StructureGoal(
                    new Goal(maximum.structure(), maximum.metric(), maximum.sense(), GROSS_HOT_SPOT * maximum.limit()),
                    tissue,
                    false));
        }
        return List.copyOf(demands);
    }

    public static double importance(Goal goal) {
        return Math.pow(PRIORITY_RATIO, Goal.DEFAULT_PRIORITY - goal.priority());
    }

    boolean isMaximum() {
        return ImpliedGoals.isMaximum(goal);
    }
}
