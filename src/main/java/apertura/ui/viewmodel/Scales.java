package apertura.ui.viewmodel;

import apertura.evaluation.DoseView;
import apertura.evaluation.picture.DoseScale;
import apertura.model.Goal;
import java.util.List;

/** What the grays on the DVH's axis and on the slices stand for, and their colours. */
public record Scales(CaseViewModel viewModel) {
    /** Whether the goal speaks of the dose that the DVH shows of its structure. */
    public boolean isOnAxis(Goal goal) {
        DoseView view = viewModel.shown().label().isEmpty()
                ? DoseView.PLAIN
                : viewModel.doseView().get();
        return goal.basis()
                .equals(view.basis(goal.structure(), viewModel.goals().biology()));
    }

    /** What the slices show, unless that is one plan's physical dose. */
    public String slicedLabel() {
        SetupView.Pictured other = viewModel.setup().pictured().get();
        return other != null ? other.kind().title() : viewModel.shown().label();
    }

    /** Compared doses share them. They follow the prescriptions, which are one course's physical dose, or else the shown plan's own or its peak. */
    public DoseScale colours() {
        DoseMap dose = viewModel.slicedDose() != null
                ? viewModel.slicedDose()
                : viewModel.reference().dose().get();
        return DoseScale.of(
                viewModel.looks().style().get(),
                viewModel.shown().label().isEmpty() ? viewModel.goals().targets(viewModel.patientCase()) : List.of(),
                dose == null ? 1 : dose.prescribedGy() > 0 ? dose.prescribedGy() : dose.maxGy());
    }
}
