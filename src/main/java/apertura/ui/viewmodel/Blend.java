package apertura.ui.viewmodel;

import apertura.dose.Dose;
import apertura.evaluation.DoseView;
import apertura.evaluation.Evaluation;
import apertura.evaluation.quality.Quality;
import apertura.model.GoalSet;
import apertura.model.Note;
import apertura.model.Plan;
import apertura.model.Progress;
import apertura.workflow.OpenPlan;
import apertura.workflow.TradeOffs;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * A blend of a set's plans as the panes show it, judged on every voxel.
 *
 * @param valuesGy of each objective
 * @param statistics empty while the hand moves, as the quality figures are
 */
record Blend(
        double[] shares,
        double[] valuesGy,
        Plan plan,
        Evaluation evaluation,
        Viewed viewed,
        List<StructureFigures> statistics) {
    private static final String NAME = "Blend (not kept)";

    /** {@code resting} adds what takes too long to follow the hand. */
    static Blend of(TradeOffs set, double[] shares, GoalSet goals, DoseView view, boolean resting) {
        OpenPlan plan = set.blend(shares);
        Dose dose = plan.course(Progress.NONE).planned();
        Set<String> reasons = new LinkedHashSet<>();
        Evaluation evaluation = Evaluation.of(
                dose, resting || !goals.equals(plan.saved().goals()) ? Viewed.judgeable(goals, dose, reasons) : goals);
        Figures figures = resting
                ? Figures.exact(NAME, evaluation, Quality.anglesOf(plan.plan())).warned(Note.warnings(dose.notes()))
                : new Figures(
                        NAME,
                        false,
                        evaluation.results(),
                        evaluation.dvhs(),
                        evaluation.warnings(),
                        evaluation.implied(),
                        null);
        return new Blend(
                shares,
                set.surface().valuesGy(dose),
                plan.plan(),
                evaluation,
                Viewed.of(
                        view,
                        goals.biology(),
                        figures.warned(List.copyOf(reasons)),
                        DoseMap.of(plan.plan(), dose),
                        false),
                resting ? StructureFigures.of(evaluation, figures.quality()) : List.of());
    }
}
