package apertura.ui.viewmodel;

import apertura.dose.Dose;
import apertura.evaluation.DoseView;
import apertura.evaluation.Evaluation;
import apertura.evaluation.quality.Quality;
import apertura.evaluation.scenario.Course;
import apertura.model.Case;
import apertura.model.ClinicPlan;
import apertura.model.GoalSet;
import apertura.model.Note;
import apertura.model.Plan;
import apertura.planning.run.Convergence;
import apertura.planning.run.Snapshot;
import apertura.workflow.NamedDose;
import apertura.workflow.OpenPlan;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import javafx.application.Platform;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.ReadOnlyObjectProperty;
import javafx.beans.property.ReadOnlyStringProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import javafx.beans.value.ObservableValue;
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
    private final StringProperty pending = new SimpleStringProperty("");
    private final Latest judging = new Latest("figures");
    private final Latest liveDose = new Latest("live dose", 6);

    /** Rises with each change of subject; results that were started for an earlier one are dropped. */
    private final AtomicInteger subject = new AtomicInteger();

    private final ObservableValue<DoseView> view;
    private String label = "";
    private @Nullable Evaluation evaluation;
    private @Nullable Judged judged;

    /** An entry on the case as it was then, with its dose computed. */
    private record Judged(PlanEntry entry, Case present, NamedDose dose, List<String> notes) {}

    Display(ObservableValue<DoseView> view) {
        this.view = view;
    }

    /** What the grays of the curves and the picture are; empty for one plan's physical dose. It changes before they do. */
    public String label() {
        return label;
    }

    /** What the figures were judged on, with its dose computed; null during a run. It changes before they do. */
    @Nullable
    NamedDose judged() {
        return judged == null ? null : judged.dose;
    }

    /** The dose that the figures are of; empty during a run. */
    Optional<Dose> exactDose() {
        return evaluation().map(Evaluation::dose);
    }

    /** What the figures come from; empty during a run. It changes before they do. */
    public Optional<Evaluation> evaluation() {
        return Optional.ofNullable(evaluation);
    }

    /** What the dose rests on, without casting doubt on it. */
    List<String> notes() {
        return judged == null ? List.of() : judged.notes;
    }

    /** The work in hand on figures that are to replace those on display; empty for none. */
    public ReadOnlyStringProperty pending() {
        return pending;
    }

    /** The entry's dose on this case, if that is what is on display. */
    Optional<NamedDose> known(PlanEntry entry, Case present) {
        return Optional.ofNullable(judged)
                .filter(now -> now.entry.equals(entry) && now.present.equals(present))
                .map(Judged::dose);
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
        evaluation = null;
        label = "";
        pending.set("");
        judged = null;
        subject.incrementAndGet();
        figures.set(null);
        dose.set(null);
        plan.set(null);
        clinic.set(null);
        statistics.set(List.of());
        history.set(List.of());
    }

    /** Shows a plan judged on every voxel. Its dose is computed unless it is given or already on display. */
    void show(Case patientCase, PlanEntry entry, GoalSet goals, @Nullable NamedDose fresh) {
        int mine = subject.incrementAndGet();
        ClinicPlan theirs = entry.clinic().orElse(null);
        if (theirs != null && theirs.dose() == null) {
            clear();
            clinic.set(theirs);
            figures.set(new Figures(
                    entry.name().get(),
                    false,
                    List.of(),
                    List.of(),
                    theirs.notes().stream().map(Note::text).toList()));
            return;
        }
        Optional<NamedDose> ready = known(entry, patientCase).or(() -> Optional.ofNullable(fresh));
        Plan own = entry.own().isPresent() ? entry.plan() : null;
        String name = entry.name().get();
        pending.set("Judging " + name + "…");
        DoseView asked = view.getValue();
        judge(mine, () -> {
            NamedDose named = ready.or(() -> entry.open(patientCase)).orElseThrow();
            Dose exact = named.course(new Pending(mine, subject, "Computing the dose of " + name, pending))
                    .whole();
            List<String> notes = Stream.concat(
                            exact.notes().stream(), own == null ? named.notes().stream() : Stream.empty())
                    .filter(note -> !note.isWarning())
                    .map(Note::text)
                    .toList();
            Set<String> reasons = new LinkedHashSet<>();
            GoalSet once = Viewed.withoutHeldPriors(goals, entry, reasons);
            Evaluation whole = Evaluation.of(exact, Viewed.judgeable(once, exact, reasons));
            Evaluation evaluation = entry.parts().size() > 1 ? whole.ofSum() : whole;
            Figures found = Figures.exact(
                            "", evaluation, own != null ? Quality.anglesOf(own) : Quality.anglesOf(theirs))
                    .warned(cautions(named, own, evaluation))
                    .warned(List.copyOf(reasons));
            DoseMap map = own != null
                    ? DoseMap.of(own, exact)
                    : theirs != null ? DoseMap.of(theirs, exact) : DoseMap.of(exact);
            Viewed viewed =
                    Viewed.of(asked, once.biology(), found, map, entry.parts().size() > 1);
            publish(mine, () -> {
                label = viewed.label();
                this.evaluation = evaluation;
                judged = new Judged(entry, patientCase, named, notes);
                statistics.set(List.of());
                plan.set(own);
                clinic.set(theirs);
                dose.set(viewed.picture());
                history.set(entry.own().map(PlanEntry.Own::history).orElse(List.of()));
                figures.set(viewed.figures()
                        .named(entry.name().get()
                                + (exact.weighting().isPhysical()
                                        ? ""
                                        : " (" + exact.weighting().kind() + ")")));
            });
            List<StructureFigures> rows = StructureFigures.of(evaluation, found.quality());
            publish(mine, () -> statistics.set(rows));
        });
    }

    private void judge(int mine, Runnable work) {
        judging.run(() -> {
            try {
                work.run();
            } catch (CancellationException anotherIsWanted) {
                // Nothing is lost: the newer request is next in line.
            } finally {
                publish(mine, () -> pending.set(""));
            }
        });
    }

    /** That one of our plans is outdated is not among them, since the window marks it as a change. */
    private static List<String> cautions(NamedDose named, @Nullable Plan own, Evaluation evaluation) {
        List<String> cautions = new ArrayList<>(
                own == null
                        ? Note.warnings(named.notes())
                        : Course.note(own).stream().toList());
        cautions.addAll(Note.warnings(evaluation.dose().notes()));

        return cautions;
    }

    /** Shows a dose that has no plan behind it. */
    void show(String name, Evaluation evaluation) {
        int mine = subject.incrementAndGet();
        // It comes without the goals' α/β, so it has curves only among physical ones.
        boolean plain = view.getValue().equals(DoseView.PLAIN);
        judging.run(() -> {
            Figures found = Figures.exact(name, evaluation, List.of());
            List<StructureFigures> rows = StructureFigures.of(evaluation, found.quality());
            publish(mine, () -> {
                clear();
                figures.set(plain ? found : found.with(List.of()));
                statistics.set(rows);
            });
        });
    }

    /** Shows a blend that is in no list, and has been judged already. */
    void show(Blend blend) {
        subject.incrementAndGet();
        pending.set("");
        judged = null;
        label = blend.viewed().label();
        evaluation = blend.evaluation();
        clinic.set(null);
        history.set(List.of());
        plan.set(blend.plan());
        statistics.set(blend.statistics());
        dose.set(blend.viewed().picture());
        figures.set(blend.viewed().figures());
    }

    /** Shows a run in progress. */
    void show(Case patientCase, String name, Snapshot snapshot) {
        Figures before = figures.get();
        if (before == null || !before.estimated()) {
            subject.incrementAndGet();
            evaluation = null;
            label = "";
            judged = null;
            dose.set(null);
            pending.set("");
            statistics.set(List.of());
        }
        int mine = subject.get();
        clinic.set(null);
        plan.set(snapshot.plan());
        history.set(snapshot.history());
        figures.set(new Figures(name, true, snapshot.estimates(), snapshot.dvhs(), List.of()));
        liveDose.run(() -> {
            if (mine == subject.get()) {
                DoseMap map = DoseMap.of(snapshot.plan(), OpenPlan.glimpse(patientCase, snapshot.plan()));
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
