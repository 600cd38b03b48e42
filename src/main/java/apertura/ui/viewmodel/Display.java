package apertura.ui.viewmodel;

import apertura.dose.Dose;
import apertura.dose.Evaluation;
import apertura.model.Case;
import apertura.model.GoalSet;
import apertura.model.Plan;
import apertura.planning.run.Convergence;
import apertura.planning.run.Snapshot;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import javafx.application.Platform;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.ReadOnlyObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import org.jspecify.annotations.Nullable;

/**
 * One dose as the panes show it. Its figures are computed in the background and replace the earlier ones together with
 * their name and dose, so that a pane never shows one plan's numbers as another's.
 */
public final class Display {
    private final ObjectProperty<@Nullable Figures> figures = new SimpleObjectProperty<>();
    private final ObjectProperty<@Nullable DoseMap> dose = new SimpleObjectProperty<>();
    private final ObjectProperty<@Nullable Plan> plan = new SimpleObjectProperty<>();
    private final ObjectProperty<List<StructureFigures>> statistics = new SimpleObjectProperty<>(List.of());
    private final ObjectProperty<List<Convergence>> history = new SimpleObjectProperty<>(List.of());
    private final Latest judging = new Latest("figures");
    private final Latest liveDose = new Latest("live dose", 6);

    /** Rises with each change of subject; results that were started for an earlier one are dropped. */
    private final AtomicInteger subject = new AtomicInteger();

    Display() {}

    public ReadOnlyObjectProperty<@Nullable Figures> figures() {
        return figures;
    }

    /** During a run it lags behind the figures. */
    public ReadOnlyObjectProperty<@Nullable DoseMap> dose() {
        return dose;
    }

    public ReadOnlyObjectProperty<@Nullable Plan> plan() {
        return plan;
    }

    /** Empty during a run. */
    public ReadOnlyObjectProperty<List<StructureFigures>> statistics() {
        return statistics;
    }

    public ReadOnlyObjectProperty<List<Convergence>> history() {
        return history;
    }

    void clear() {
        subject.incrementAndGet();
        figures.set(null);
        dose.set(null);
        plan.set(null);
        statistics.set(List.of());
        history.set(List.of());
    }

    /** Shows a plan judged on every voxel. Its dose is computed unless it is given or already on display. */
    void show(Case patientCase, PlanEntry entry, GoalSet goals, @Nullable Dose known) {
        int mine = subject.incrementAndGet();
        DoseMap last = dose.get();
        Dose ready = last != null && last.plan().equals(entry.plan()) ? last.dose() : known;
        judging.run(() -> {
            Dose exact = ready != null ? ready : Dose.of(patientCase, entry.plan());
            Evaluation evaluation = Evaluation.of(exact, goals);
            Figures judged = exact("", evaluation);
            DoseMap map = DoseMap.of(entry.plan(), exact);
            publish(mine, () -> {
                statistics.set(List.of());
                plan.set(entry.plan());
                dose.set(map);
                history.set(entry.history());
                figures.set(judged.named(entry.name().get()));
            });
            List<StructureFigures> rows = StructureFigures.of(evaluation);
            publish(mine, () -> statistics.set(rows));
        });
    }

    /** Shows a dose that has no plan behind it. */
    void show(String name, Evaluation evaluation) {
        int mine = subject.incrementAndGet();
        judging.run(() -> {
            Figures judged = exact(name, evaluation);
            List<StructureFigures> rows = StructureFigures.of(evaluation);
            publish(mine, () -> {
                clear();
                figures.set(judged);
                statistics.set(rows);
            });
        });
    }

    /** Shows a run in progress. */
    void show(Case patientCase, String name, Snapshot snapshot) {
        Figures before = figures.get();
        if (before == null || !before.estimated()) {
            subject.incrementAndGet();
            dose.set(null);
            statistics.set(List.of());
        }
        int mine = subject.get();
        plan.set(snapshot.plan());
        history.set(snapshot.history());
        figures.set(new Figures(name, true, snapshot.estimates(), snapshot.dvhs(), List.of()));
        liveDose.run(() -> {
            if (mine == subject.get()) {
                DoseMap map = DoseMap.of(snapshot.plan(), Dose.of(patientCase, snapshot.plan()));
                publish(mine, () -> dose.set(map));
            }
        });
    }

    private static Figures exact(String name, Evaluation evaluation) {
        return new Figures(name, false, evaluation.results(), evaluation.dvhs(), evaluation.warnings());
    }

    private void publish(int mine, Runnable change) {
        Platform.runLater(() -> {
            if (mine == subject.get()) {
                change.run();
            }
        });
    }
}
