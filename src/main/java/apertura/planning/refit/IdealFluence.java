package apertura.planning.refit;

import apertura.dose.Dose;
import apertura.dose.DoseEngine;
import apertura.evaluation.Evaluation;
import apertura.model.BadInputException;
import apertura.model.Biology;
import apertura.model.Case;
import apertura.model.Goal;
import apertura.model.GoalSet;
import apertura.model.Plan;
import apertura.model.Prescription;
import apertura.model.Setting;
import apertura.model.Settings;
import apertura.planning.run.Monitor;
import apertura.planning.run.Request;
import java.util.List;
import java.util.concurrent.CancellationException;

/**
 * What a plan's own angles could do if every beamlet had a free weight. It is a yardstick for the apertures and cannot
 * be delivered.
 *
 * @param objective the convex model's objective for the ideal fluence, and {@code planObjective} for the plan
 * @param violation the norm of the ideal fluence's violated constraints, each relative to its limit
 */
public record IdealFluence(Evaluation evaluation, double objective, double planObjective, double violation) {
    /** For a plan with this dose. Throws {@link CancellationException} if the monitor asks to stop. */
    public static IdealFluence of(
            Case patientCase, Plan plan, Dose dose, GoalSet goals, DoseEngine.Factory engines, Monitor monitor) {
        plan.requireStatic("the ideal fluence");
        if (plan.beams().isEmpty()) {
            throw new BadInputException("the plan has no apertures, so it has no angles for an ideal fluence");
        }
        return new Request(
                        patientCase,
                        relaxed(Evaluation.of(dose, goals), goals.biology()),
                        Settings.DEFAULT.toBuilder()
                                .turn(Setting.ANY_SHAPES, true)
                                .fractions(plan.fractions())
                                .build(),
                        plan,
                        engines)
                .solve(monitor, (problem, log) -> new FluenceModel(problem).solve(goals, monitor));
    }

    /** Each missed limit moved to the plan's own value, with the prescriptions left as they were. */
    private static GoalSet relaxed(Evaluation evaluation, Biology biology) {
        List<Goal> goals = evaluation.results().stream()
                .map(r -> r.met()
                        ? r.goal()
                        : new Goal(
                                        r.goal().structure(),
                                        r.goal().metric(),
                                        r.goal().sense(),
                                        r.value(),
                                        r.goal().priority())
                                .on(r.goal().basis()))
                .toList();
        return new GoalSet(
                goals,
                evaluation.targets().stream()
                        .map(t -> new Prescription(t.structure().name(), t.prescriptionGy()))
                        .toList(),
                0,
                List.of(),
                biology);
    }
}
