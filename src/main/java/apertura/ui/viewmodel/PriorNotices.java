package apertura.ui.viewmodel;

import apertura.evaluation.CourseDoubts;
import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.GivenDose;
import apertura.model.GoalSet;
import apertura.model.Note;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.ReadOnlyObjectProperty;
import javafx.beans.property.SimpleObjectProperty;

/** Says that there are earlier doses, and which limits they have spent, as soon as the goals change and before any run. */
final class PriorNotices {
    private final ObjectProperty<List<String>> sentences = new SimpleObjectProperty<>(List.of());
    private final Latest judging = new Latest("earlier doses");

    PriorNotices(CaseViewModel viewModel) {
        viewModel.editor().inputs().addListener((property, before, now) -> {
            sentences.set(List.of());
            if (!now.goals().biology().priors().isEmpty()) {
                Case patientCase = viewModel.patientCase();
                judging.run(() -> find(patientCase, now), found -> {
                    if (now.equals(viewModel.editor().inputs().get())) {
                        sentences.set(found);
                    }
                });
            }
        });
    }

    ReadOnlyObjectProperty<List<String>> sentences() {
        return sentences;
    }

    private static List<String> find(Case patientCase, Inputs inputs) {
        GoalSet goals = inputs.goals();
        List<String> found = new ArrayList<>(List.of("Goals on organs include "
                + goals.biology().priors().stream().map(GivenDose::name).collect(Collectors.joining(" and ")) + "."));
        try {
            found.addAll(Note.warnings(CourseDoubts.room(
                    patientCase.withoutBeams(), goals, goals.fractionsFor(patientCase, inputs.settings()))));
        } catch (BadInputException e) {
            found.add(Formats.sentence(String.valueOf(e.getMessage())) + ".");
        }
        return found;
    }
}
