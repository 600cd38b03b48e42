package apertura.planning;

import apertura.dose.DoseEngine;
import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.GoalSet;
import apertura.model.Method;
import apertura.model.SavedPlan;
import apertura.model.Setting;
import apertura.model.Settings;
import apertura.model.Structure;
import apertura.model.Target;
import apertura.planning.run.Request;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Trade-offs by hand: a finished plan, planned again on its own angles with some organs spared more or less. */
public final class Sparing {
    private Sparing() {}

    /**
     * {@code steps} has, by an organ's name, 1 for more and -1 for less. They add to the plan's own. Whichever method made
     * the plan, the search for the best dose goes on from it, since only that weighs organs against each other.
     */
    public static Request request(
            Case patientCase, SavedPlan from, GoalSet goals, Map<String, Integer> steps, DoseEngine.Factory engines) {
        Settings.Builder settings = Objects.requireNonNullElse(from.settings(), Settings.DEFAULT).toBuilder()
                .method(Method.AUTO)
                .turn(Setting.LEAN, false)
                .iterations(null)
                .fractions(from.plan().fractions())
                .phi(null);
        if (!from.plan().isArc()) {
            settings.turn(Setting.ARC, false)
                    .set(Setting.ARCS, null)
                    .maxAngles(Math.max(1, from.plan().angleCount()))
                    .maxApertures(Math.max(1, from.plan().apertureCount()));
        } else if (settings.build().arcCount() == 0) {
            settings.turn(Setting.ARC, true);
        }
        List<Target> targets = goals.requireTargets(patientCase);
        steps.forEach((name, count) -> {
            Structure organ = patientCase.dosedStructure(name);
            if (targets.stream().anyMatch(target -> target.structure().equals(organ))) {
                throw new BadInputException(
                        organ.name() + " is a target, so it cannot be spared; change its goals instead");
            }
            settings.spare(organ.name(), count);
        });
        return new Request(patientCase, goals, settings.build(), from.plan(), engines);
    }
}
