package apertura.workflow;

import apertura.io.files.Faults;
import apertura.io.goals.GoalFile;
import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.GoalSet;
import apertura.structures.Definitions;
import java.nio.file.Path;

/**
 * A goal file on its way to a case. Every fault names where the goals came from.
 *
 * @param place the file, or some words for it
 */
public record GoalInput(Object place, GoalFile content) {
    public static GoalInput read(Path file) {
        return new GoalInput(file, GoalFile.read(file));
    }

    /** Under the case's own names. */
    public GoalInput fittedTo(Case patientCase) {
        return new GoalInput(place, Faults.in(place, () -> content.fittedTo(patientCase)));
    }

    /** The case, to which it must have been fitted, with the structures that it defines. */
    public Case define(Case patientCase) {
        return Faults.in(place, () -> Definitions.add(patientCase, content.definitions()));
    }

    /** Checked against the case, which must have been through {@link #define}. */
    public GoalSet goals(Case patientCase) {
        GoalSet goals = content.goals();
        try {
            if (goals.isEmpty()) {
                throw new BadInputException("it defines structures, but holds no goals");
            }
            goals.check(patientCase);
        } catch (BadInputException e) {
            throw e.in(place);
        }
        return goals;
    }

    /** Also refuses a case that cannot be planned, and goals without a target. */
    public GoalSet forPlanning(Case patientCase) {
        Faults.in(patientCase.name(), () -> {
            patientCase.requirePlannable(false);
            return patientCase;
        });
        GoalSet goals = goals(patientCase);
        Faults.in(place, () -> goals.requireTargets(patientCase));
        return goals;
    }
}
