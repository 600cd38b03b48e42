package apertura.ui.viewmodel;

import apertura.io.files.Faults;
import apertura.model.Case;
import apertura.model.Definition;
import apertura.model.GoalSet;
import apertura.model.Structure;
import apertura.structures.Definitions;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/** Makes, changes and removes the user's own structures and densities. */
public final class StructureEdits {
    private final CaseViewModel viewModel;
    private final Jobs jobs;

    StructureEdits(CaseViewModel viewModel, Jobs jobs) {
        this.viewModel = viewModel;
        this.jobs = jobs;
    }

    /** Each takes the place of an earlier one of its kind and name. */
    public void add(List<Definition> definitions, Runnable next) {
        if (viewModel.patientCase().definitions().containsAll(definitions)) {
            next.run();
        } else {
            change("make the structures", patientCase -> Definitions.add(patientCase, definitions), next);
        }
    }

    /** Refused while a goal, a plan or another structure needs it. */
    public void remove(Structure structure) {
        without("remove " + structure.name(), definition -> definition.name().equals(structure.name()));
    }

    public void removeDensity(Structure structure) {
        without(
                "remove the density",
                definition -> definition instanceof Definition.Density
                        && definition.name().equals(structure.name()));
    }

    private void without(String verb, Predicate<Definition> unwanted) {
        change(
                verb,
                patientCase -> Definitions.set(
                        patientCase,
                        patientCase.definitions().stream()
                                .filter(unwanted.negate())
                                .toList()),
                () -> {});
    }

    private void change(String verb, UnaryOperator<Case> change, Runnable next) {
        OpenCase before = viewModel.openCase();
        GoalSet present = viewModel.goals();
        Map<String, GoalSet> planned = new LinkedHashMap<>();
        viewModel
                .plans()
                .forEach(entry -> entry.own()
                        .ifPresent(own ->
                                planned.put(entry.name().get(), own.saved().goals())));
        jobs.start(
                verb,
                control -> {
                    Case changed = change.apply(before.patientCase());
                    Faults.in("the present goals", () -> check(present, changed));
                    planned.forEach((name, goals) -> Faults.in("the plan " + name, () -> check(goals, changed)));
                    return OpenCase.of(changed, before.source());
                },
                changed -> {
                    viewModel.redefine(changed);
                    next.run();
                });
    }

    private static GoalSet check(GoalSet goals, Case patientCase) {
        goals.check(patientCase);
        return goals;
    }
}
