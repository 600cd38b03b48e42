package apertura.evaluation;

import apertura.dose.Dose;
import apertura.dose.StructureDose;
import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.Decimals;
import apertura.model.GivenDose;
import apertura.model.Goal;
import apertura.model.GoalResult;
import apertura.model.GoalSet;
import apertura.model.Metric;
import apertura.model.Note;
import apertura.model.Sense;
import apertura.model.Structure;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** What a reader must know of goals that count earlier doses or the size of a fraction. */
public final class CourseDoubts {
    /** The linear-quadratic model is doubtful for larger fractions. */
    private static final double LARGE_FRACTION_GY = 10;

    private CourseDoubts() {}

    /** A sentence each. */
    static List<String> of(Dose dose, GoalSet goals, List<GoalResult> results) {
        Set<String> doubts = new LinkedHashSet<>();
        for (GoalResult result : results) {
            Goal goal = result.goal();
            Structure structure = dose.patientCase().structure(goal.structure());
            if (!goal.basis().priors().isEmpty() && result.coveredShare() < 1) {
                doubts.add("The cumulative dose is known in only "
                        + Decimals.plain(Math.floor(1000 * result.coveredShare()) / 10) + "% of " + structure.name()
                        + ".");
            }
            if (!goal.basis().weighting().isPhysical()
                    && dose.weighting().isPhysical()
                    && dose.fractions() > 0
                    && dose.in(structure).orElseThrow().maxGy() > LARGE_FRACTION_GY * dose.fractions()) {
                doubts.add(structure.name() + " gets more than " + Decimals.plain(LARGE_FRACTION_GY)
                        + " Gy a fraction, where the linear-quadratic model is doubtful.");
            }
        }
        if (goals.biology().priors().stream().anyMatch(GivenDose::isRegistered)) {
            doubts.add(GivenDose.NOT_DEFORMED);
        }
        return List.copyOf(doubts);
    }

    /**
     * What the earlier doses leave of each cumulative limit; a warning where that is nothing. Refuses goals that cannot be judged.
     *
     * @param fractions of the dose to come; 0 if unknown
     */
    public static List<Note> room(Case patientCase, GoalSet goals, int fractions) {
        List<Note> notes = new ArrayList<>();
        Dose none = Dose.ofVoxels(patientCase, voxel -> 0).inFractions(fractions);
        for (Goal goal : goals.goals()) {
            if (!goal.basis().weighting().isPhysical() && fractions == 0) {
                throw new BadInputException(
                        "goal \"" + goal
                                + "\" needs the number of fractions, which is never guessed; state it with --fractions, or in the settings");
            }
            if (!goal.basis().isPlain()) {
                StructureDose earlier = Evaluation.known(none, patientCase.dosedStructure(goal.structure()), goal);
                if (!goal.basis().priors().isEmpty() && goal.sense() == Sense.AT_MOST) {
                    room(goal, earlier, fractions).ifPresent(notes::add);
                }
            }
        }
        return notes;
    }

    private static Optional<Note> room(Goal goal, StructureDose earlier, int fractions) {
        GoalResult result = earlier.judge(goal);
        String had = "the earlier dose gives " + goal.metric().unit().after(Decimals.fixed(result.value(), 2));
        double leftGy = goal.doseGy() - earlier.decidingDoseGy(goal);
        if (!result.met() || (leftGy <= 0 && goal.doseGy() > 0)) {
            return Optional.of(Note.warning("\"" + goal + "\" is already spent, so no plan can meet it: " + had + "."));
        }
        return goal.metric() != Metric.Statistic.MAX
                ? Optional.of(Note.of("Of \"" + goal + "\", " + had + "."))
                : Optional.of(Note.of("Of \"" + goal + "\", " + had + ", which leaves "
                        + Decimals.fixed(goal.basis().weighting().physicalGy(leftGy, fractions), 2) + " Gy"
                        + (fractions > 0 ? " in " + Decimals.count(fractions, "fraction") : "")
                        + " at its hottest point."));
    }
}
