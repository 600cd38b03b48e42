package apertura.planning;

import apertura.dose.Evaluation;
import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.GoalSet;
import apertura.model.Plan;
import apertura.model.Settings;

/**
 * What a plan's own angles could do if every beamlet had a free weight. It is a yardstick for the apertures and cannot
 * be delivered.
 *
 * @param objective the convex model's objective for the ideal fluence, and {@code planObjective} for the plan
 * @param violation the norm of the ideal fluence's violated constraints, each relative to its limit
 */
public record IdealFluence(Evaluation evaluation, double objective, double planObjective, double violation) {
    /** Throws {@link CancellationException} if the monitor asks to stop. */
    public static IdealFluence of(Case patientCase, Plan plan, GoalSet goals, Monitor monitor) {
        if (plan.beams().isEmpty()) {
            throw new BadInputException("the plan has no apertures, so it has no angles for an ideal fluence");
        }
        try (Run run = new Run(new Request(patientCase, goals, Settings.DEFAULT, plan), monitor)) {
            return new FluenceModel(run).solve(monitor);
        }
    }
}
