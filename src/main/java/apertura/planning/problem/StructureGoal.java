package apertura.planning.problem;

import apertura.dose.Evaluation;
import apertura.model.Case;
import apertura.model.Goal;
import apertura.model.GoalSet;
import apertura.model.Metric;
import apertura.model.Sense;
import apertura.model.Structure;
import apertura.model.Target;
import apertura.model.Unit;
import java.util.ArrayList;
import java.util.List;

/** A goal with the voxels that it is judged on. One that is not {@code stated} is implied by those that are. */
public record StructureGoal(Goal goal, Structure structure, boolean stated) {
    /** How much more a goal counts than one of the next lower priority. */
    private static final double PRIORITY_RATIO = 20;

    private static final int IMPLIED_PRIORITY = Goal.DEFAULT_PRIORITY + 1;
    /** A hot spot gives way to the stated goals, until it is this much hotter still. */
    private static final double GROSS_HOT_SPOT = 1.1;
    /** A goal that lets some volume exceed a dose expects a maximum this much above it. */
    private static final double ABOVE_A_TAIL = 1.04;

    /** The goals in order, then what they leave unsaid: a bare prescription asks for coverage, and nobody wants a hot spot. */
    static List<StructureGoal> of(Case patientCase, GoalSet goals, List<Target> targets, Structure tissue) {
        List<StructureGoal> demands = new ArrayList<>();
        goals.goals()
                .forEach(goal -> demands.add(new StructureGoal(goal, patientCase.structure(goal.structure()), true)));
        for (Goal goal : goals.goals()) {
            goal.secondTier()
                    .ifPresent(second ->
                            demands.add(new StructureGoal(second, patientCase.structure(goal.structure()), false)));
        }
        for (Target target : targets) {
            if (demands.stream()
                    .noneMatch(d ->
                            d.structure().equals(target.structure()) && d.goal().sense() == Sense.AT_LEAST)) {
                Goal coverage = new Goal(
                        "target",
                        new Metric.DoseAtVolume(95, Unit.PERCENT),
                        Sense.AT_LEAST,
                        target.prescriptionGy(),
                        IMPLIED_PRIORITY);
                demands.add(new StructureGoal(coverage, target.structure(), false));
            }
        }
        if (demands.stream().noneMatch(d -> d.isMaximum() && d.structure().size() > 0.98 * tissue.size())) {
            double hotGy = demands.stream()
                    .filter(d -> targets.stream().anyMatch(t -> t.structure().equals(d.structure())))
                    .mapToDouble(d -> d.goal().doseGy() * (d.isMaximum() ? 1 : ABOVE_A_TAIL))
                    .reduce(Evaluation.HOT_SPOT_RATIO * targets.get(0).prescriptionGy(), Math::max);
            demands.add(new StructureGoal(
                    new Goal(tissue.name(), Metric.Statistic.MAX, Sense.AT_MOST, hotGy, IMPLIED_PRIORITY),
                    tissue,
                    false));
            demands.add(new StructureGoal(
                    new Goal(tissue.name(), Metric.Statistic.MAX, Sense.AT_MOST, GROSS_HOT_SPOT * hotGy),
                    tissue,
                    false));
        }
        return List.copyOf(demands);
    }

    public static double importance(Goal goal) {
        return Math.pow(PRIORITY_RATIO, Goal.DEFAULT_PRIORITY - goal.priority());
    }

    private boolean isMaximum() {
        return goal.metric() == Metric.Statistic.MAX && goal.sense() == Sense.AT_MOST;
    }
}
