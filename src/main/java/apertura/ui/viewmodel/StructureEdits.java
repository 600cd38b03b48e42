package apertura.ui.viewmodel;

import apertura.dose.Dose;
import apertura.io.files.Faults;
import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.Decimals;
import apertura.model.Definition;
import apertura.model.GoalSet;
import apertura.model.Structure;
import apertura.model.Traits;
import apertura.structures.Definitions;
import apertura.structures.Lattice;
import apertura.structures.Sketch;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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
        } else if (jobs.busy().get()) {
            throw new BadInputException(
                    "structures cannot be made while other work is in hand; try again when it has ended");
        } else {
            change("make the structures", patientCase -> Definitions.add(patientCase, definitions), next);
        }
    }

    /** Refused while a goal, a plan or another structure needs it. An edited version gives way to the source's. */
    public void remove(Structure structure) {
        without(
                "remove " + structure.name(),
                definition -> definition.name().equals(structure.name())
                        && (structure.traits().original() == null || definition instanceof Definition.Shape));
    }

    /** A new structure where the shown plan's dose exceeds a level. It stays as it is when the dose changes. */
    public void addIsodose(String name, double gy, Runnable next) {
        Dose dose = Objects.requireNonNull(viewModel.slicedDose()).dose();
        change(
                "make " + name,
                patientCase -> {
                    Sketch sketch = Sketch.above(
                            patientCase, Lattice.of(dose.ownGrid()), at -> dose.between(at.x(), at.y(), at.z()), gy);
                    if (sketch.contours().slabs().isEmpty()) {
                        throw new BadInputException(
                                "the dose in the patient stays below " + Decimals.fixed(gy, 1) + " Gy");
                    }
                    return Definitions.add(patientCase, List.of(sketch.definition(name, Traits.NONE)));
                },
                next);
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

    void change(String verb, UnaryOperator<Case> change, Runnable next) {
        // The picture must keep still under the brush.
        boolean keepFrame = viewModel.looks().tool().get().draws();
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
                    OpenCase after = OpenCase.of(changed, before.source());
                    return keepFrame
                            ? new OpenCase(
                                    changed, after.source(), before.extent(), after.coveredVoxels(), after.notes())
                            : after;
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
