package apertura.ui.viewmodel;

import apertura.dose.Evaluation;
import apertura.dose.scenario.Course;
import apertura.io.workspace.DoseSource;
import apertura.model.Case;
import apertura.model.ClinicPlan;
import apertura.model.Plan;
import apertura.model.SavedPlan;
import apertura.model.Settings;
import apertura.planning.run.Conflict;
import apertura.planning.run.Convergence;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import org.jspecify.annotations.Nullable;

/** A plan in the list. Ours hold no dose, so the list may grow long. A clinic's has no apertures of our kind. */
public final class PlanEntry {
    private final StringProperty name;
    private final SavedPlan saved;
    private final double shortfallGy;
    private final int metCount;
    private final List<Conflict> conflicts;
    private final List<Convergence> history;
    private final @Nullable ClinicPlan clinic;
    private final @Nullable DoseSource source;
    private boolean recomputed;

    /** The evaluation is of the plan under its own goals. */
    PlanEntry(
            String name, SavedPlan saved, Evaluation evaluation, List<Conflict> conflicts, List<Convergence> history) {
        this.name = new SimpleStringProperty(name);
        this.saved = saved;
        this.conflicts = conflicts;
        this.history = history;
        shortfallGy = evaluation.shortfallGy();
        metCount = evaluation.metCount();
        clinic = null;
        source = null;
    }

    private PlanEntry(String name, ClinicPlan clinic, @Nullable DoseSource source) {
        this.name = new SimpleStringProperty(name);
        this.clinic = clinic;
        this.source = source;
        saved = SavedPlan.of(new Plan(Math.max(1, clinic.fractions()), List.of()));
        conflicts = List.of();
        history = List.of();
        shortfallGy = 0;
        metCount = 0;
    }

    /** The source is null for a plan that came with the case. */
    static PlanEntry of(String name, ClinicPlan clinic, @Nullable DoseSource source) {
        return new PlanEntry(name, clinic, source);
    }

    static PlanEntry recomputed(String name, ClinicPlan plan) {
        PlanEntry entry = new PlanEntry(name, plan, null);
        entry.recomputed = true;
        return entry;
    }

    /** Whether its dose is that of a second check. */
    public boolean isRecomputed() {
        return recomputed;
    }

    /** Empty for a plan of our own. */
    public Optional<ClinicPlan> clinic() {
        return Optional.ofNullable(clinic);
    }

    /** The files that it was added from, if it is a clinic's and did not come with the case. */
    Optional<DoseSource> source() {
        return Optional.ofNullable(source);
    }

    /** Whether it is one of ours, and not the rest of a course. */
    public boolean isWholeCourse() {
        return clinic == null && plan().delivered().isEmpty();
    }

    /** Whether it belongs to the work, and not to the case. */
    public boolean isRemovable() {
        return clinic == null || source != null || recomputed;
    }

    /** Computes the plan's dose, so it is not for the JavaFX thread. */
    static PlanEntry judged(String name, SavedPlan saved, Case patientCase) {
        return new PlanEntry(name, saved, Course.judge(patientCase, saved.plan(), saved.goals()), List.of(), List.of());
    }

    public StringProperty name() {
        return name;
    }

    public SavedPlan saved() {
        return saved;
    }

    public Plan plan() {
        return saved.plan();
    }

    /** Under the goals that it was made for, like {@link #metCount}. */
    public double shortfallGy() {
        return shortfallGy;
    }

    public int metCount() {
        return metCount;
    }

    public List<Conflict> conflicts() {
        return conflicts;
    }

    /** Empty for a plan that was read from a file. */
    public List<Convergence> history() {
        return history;
    }

    /** How the goals and settings under edit differ from a plan's own; the weightiest difference counts. */
    public enum Change {
        GOALS("goals changed", "The goals have changed since %s was made. It is judged here on the present ones."),
        SETTINGS("settings changed", "The settings have changed since %s was made."),
        PHI("other Φ", "%s was made with another Φ than the one that is set.");

        private final String mark;
        private final String sentence;

        Change(String mark, String sentence) {
            this.mark = mark;
            this.sentence = sentence;
        }

        public String mark() {
            return mark;
        }

        public String describe(PlanEntry entry) {
            return sentence.replace("%s", entry.name.get());
        }
    }

    /** A plan file may state no goals or no settings; what it does not state has not changed. */
    public Optional<Change> changedSince(Inputs now) {
        Settings then = Objects.requireNonNullElse(saved.settings(), now.settings());
        if (!saved.goals().isEmpty() && !saved.goals().asksTheSameAs(now.goals())) {
            return Optional.of(Change.GOALS);
        }
        if (!then.toBuilder()
                .phi(now.settings().phi())
                .threads(now.settings().threads())
                .build()
                .equals(now.settings())) {
            return Optional.of(Change.SETTINGS);
        }
        return Objects.equals(then.phi(), now.settings().phi()) ? Optional.empty() : Optional.of(Change.PHI);
    }
}
