package apertura.ui.viewmodel;

import apertura.dose.Dose;
import apertura.dose.Evaluation;
import apertura.dose.scenario.Course;
import apertura.model.Case;
import apertura.model.ClinicPlan;
import apertura.model.DoseGrid;
import apertura.model.GoalSet;
import apertura.model.Plan;
import apertura.planning.run.Convergence;
import apertura.planning.run.Snapshot;
import java.util.ArrayList;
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
    private final ObjectProperty<@Nullable ClinicPlan> clinic = new SimpleObjectProperty<>();
    private final Latest judging = new Latest("figures");
    private final Latest liveDose = new Latest("live dose", 6);

    /** Rises with each change of subject; results that were started for an earlier one are dropped. */
    private final AtomicInteger subject = new AtomicInteger();

    private @Nullable Course course;

    Display() {}

    /** What the figures were judged on; null during a run. It changes before they do. */
    @Nullable
    Course course() {
        return course;
    }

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

    /** A clinic's plan, where that is on display in place of one of ours. */
    public ReadOnlyObjectProperty<@Nullable ClinicPlan> clinic() {
        return clinic;
    }

    /** Empty during a run. */
    public ReadOnlyObjectProperty<List<StructureFigures>> statistics() {
        return statistics;
    }

    public ReadOnlyObjectProperty<List<Convergence>> history() {
        return history;
    }

    void clear() {
        course = null;
        subject.incrementAndGet();
        figures.set(null);
        dose.set(null);
        plan.set(null);
        clinic.set(null);
        statistics.set(List.of());
        history.set(List.of());
    }

    /** Shows a plan judged on every voxel. Its dose is computed unless it is given or already on display. */
    void show(Case patientCase, PlanEntry entry, GoalSet goals, @Nullable Dose known) {
        int mine = subject.incrementAndGet();
        ClinicPlan theirs = entry.clinic().orElse(null);
        DoseGrid stored = theirs == null ? null : theirs.dose();
        if (theirs != null && stored == null) {
            clear();
            clinic.set(theirs);
            figures.set(new Figures(entry.name().get(), false, List.of(), List.of(), theirs.notes()));
            return;
        }
        DoseMap last = dose.get();
        boolean same = last != null
                && last.source().equals(theirs == null ? entry.plan() : theirs)
                && last.dose().patientCase().equals(patientCase);
        Course ready = same && course != null
                ? course
                : known != null && entry.plan().delivered().isEmpty() ? new Course(known, null) : null;
        judging.run(() -> {
            Course judgedOn = ready != null
                    ? ready
                    : stored != null
                            ? new Course(Dose.stored(patientCase, stored), null)
                            : Course.of(patientCase, entry.plan());
            Dose exact = judgedOn.whole();
            Evaluation evaluation = Evaluation.of(exact, stored == null ? goals : withinDose(goals, exact));
            Figures judged = Figures.exact("", evaluation)
                    .warned(theirs == null ? judgedOn.planned().caveats() : cautions(theirs, goals, evaluation))
                    .warned(Course.note(entry.plan()).stream().toList());
            DoseMap map = theirs == null ? DoseMap.of(entry.plan(), exact) : DoseMap.of(theirs, exact);
            publish(mine, () -> {
                course = judgedOn;
                statistics.set(List.of());
                plan.set(theirs == null ? entry.plan() : null);
                clinic.set(theirs);
                dose.set(map);
                history.set(entry.history());
                figures.set(judged.named(entry.name().get()));
            });
            List<StructureFigures> rows = StructureFigures.of(evaluation, judged.quality());
            publish(mine, () -> statistics.set(rows));
        });
    }

    private static GoalSet withinDose(GoalSet goals, Dose dose) {
        return new GoalSet(
                goals.goals().stream()
                        .filter(goal -> dose.in(dose.patientCase().structure(goal.structure()))
                                .isPresent())
                        .toList(),
                goals.prescriptions());
    }

    private static List<String> cautions(ClinicPlan plan, GoalSet goals, Evaluation evaluation) {
        List<String> cautions = new ArrayList<>(plan.warnings());
        if (evaluation.results().size() < goals.goals().size()) {
            cautions.add("Goals on structures that lie wholly outside this dose's grid are not judged.");
        }
        return cautions;
    }

    /** Shows a dose that has no plan behind it. */
    void show(String name, Evaluation evaluation) {
        int mine = subject.incrementAndGet();
        judging.run(() -> {
            Figures judged = Figures.exact(name, evaluation);
            List<StructureFigures> rows = StructureFigures.of(evaluation, judged.quality());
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
            course = null;
            dose.set(null);
            statistics.set(List.of());
        }
        int mine = subject.get();
        clinic.set(null);
        plan.set(snapshot.plan());
        history.set(snapshot.history());
        figures.set(new Figures(name, true, snapshot.estimates(), snapshot.dvhs(), List.of()));
        liveDose.run(() -> {
            if (mine == subject.get()) {
                DoseMap map = DoseMap.of(snapshot.plan(), Dose.glimpse(patientCase, snapshot.plan()));
                publish(mine, () -> dose.set(map));
            }
        });
    }

    private void publish(int mine, Runnable change) {
        Platform.runLater(() -> {
            if (mine == subject.get()) {
                change.run();
            }
        });
    }
}
