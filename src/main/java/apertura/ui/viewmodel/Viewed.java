package apertura.ui.viewmodel;

import apertura.dose.Dose;
import apertura.dose.StructureDose;
import apertura.evaluation.DoseView;
import apertura.evaluation.Evaluation;
import apertura.model.BadInputException;
import apertura.model.Biology;
import apertura.model.GivenDose;
import apertura.model.Goal;
import apertura.model.GoalSet;
import apertura.model.Structure;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A dose as the DVH and the slices are asked to show it.
 *
 * @param label what their grays are; empty for one plan's physical dose
 * @param picture null if the dose cannot be shown that way
 */
record Viewed(String label, Figures figures, @Nullable DoseMap picture) {
    static Viewed of(DoseView view, Biology biology, Figures plain, DoseMap map, boolean isSum) {
        Dose dose = map.dose();
        String kind = view.label(dose, biology);
        if (kind.isEmpty() && !isSum) {
            return new Viewed("", plain, map);
        }
        String label = kind.isEmpty() ? "Summed dose" : kind;
        try {
            Dose picture = view.picture(dose, biology);
            return new Viewed(
                    label,
                    plain.with(view.structures(dose, biology).stream()
                            .map(StructureDose::dvh)
                            .toList()),
                    new DoseMap(picture, map.beams(), map.arcs(), picture.hottestMm(), Double.NaN));
        } catch (BadInputException e) {
            return new Viewed(
                    label,
                    plain.with(List.of()).warned(List.of(Formats.sentence(String.valueOf(e.getMessage())) + ".")),
                    null);
        }
    }

    /** The goals without the earlier doses that the entry is or holds, which would count twice. That is added to the reasons. */
    static GoalSet withoutHeldPriors(GoalSet goals, PlanEntry entry, Collection<String> reasons) {
        Set<String> held = Stream.concat(
                        Stream.of(entry.name().get()), entry.parts().stream().map(GivenDose::name))
                .collect(Collectors.toSet());
        List<GivenDose> others = goals.biology().priors().stream()
                .filter(prior -> !held.contains(prior.name()))
                .toList();
        if (others.size() < goals.biology().priors().size()) {
            reasons.add("This dose is, or holds, an earlier dose. That counts once here, and without recovery.");
        }
        return goals.withPriors(others);
    }

    /** The goals that the dose can be judged on. Why the others cannot is added to the reasons. */
    static GoalSet judgeable(GoalSet goals, Dose dose, Collection<String> reasons) {
        List<Goal> kept = new ArrayList<>();
        for (Goal goal : goals.goals()) {
            Structure structure = dose.patientCase().structure(goal.structure());
            try {
                if (!goal.basis().isPlain()) {
                    Evaluation.known(dose, structure, goal);
                } else if (dose.in(structure).isEmpty()) {
                    reasons.add("Goals on structures that lie wholly outside this dose's grid are not judged.");
                    continue;
                }
                kept.add(goal);
            } catch (BadInputException e) {
                reasons.add(Formats.sentence(String.valueOf(e.getMessage())) + ".");
            }
        }
        return goals.withGoals(kept);
    }
}
