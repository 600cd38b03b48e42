package apertura.planning.refit;

import apertura.dose.Dose;
import apertura.model.Goal;
import apertura.model.Metric;
import apertura.model.Sense;
import apertura.model.Structure;
import apertura.planning.goals.StructureGoal;
import java.util.OptionalDouble;

/**
 * A goal of a refit under set-up errors. One that is marked nominal is judged without them.
 *
 * @param ofCourse false for a limit on the fractions to come alone
 */
record RefitGoal(StructureGoal of, boolean ofCourse) {
    Goal goal() {
        return of.goal();
    }

    Structure structure() {
        return of.structure();
    }

    int sign() {
        return goal().sense().sign();
    }

    double importance() {
        return StructureGoal.importance(goal());
    }

    /** An upper limit on a maximum or a mean, which is a set of linear constraints. */
    boolean isLinear() {
        return of.stated()
                && goal().sense() == Sense.AT_MOST
                && goal().limit() > 0
                && goal().basis().isPlain()
                && (goal().metric() == Metric.Statistic.MAX || goal().metric() == Metric.Statistic.MEAN);
    }

    /** How far the deciding dose lies on the wrong side; negative where the goal holds. Empty where the dose is unknown. */
    OptionalDouble missGy(Dose dose) {
        return dose.in(structure(), goal()).stream()
                .mapToDouble(doses -> sign() * (doses.decidingDoseGy(goal()) - goal().doseGy()))
                .findAny();
    }
}
