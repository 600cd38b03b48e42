package apertura.ui.viewmodel;

import apertura.dose.Dose;
import apertura.evaluation.Evaluation;
import apertura.evaluation.check.CheckResult;
import apertura.io.workspace.DoseSource;
import apertura.model.Case;
import apertura.model.ClinicPlan;
import apertura.model.Definition;
import apertura.model.GivenDose;
import apertura.model.Plan;
import apertura.model.Progress;
import apertura.model.SavedPlan;
import apertura.model.Settings;
import apertura.planning.run.Conflict;
import apertura.planning.run.Convergence;
import apertura.planning.run.Outcome;
import apertura.structures.Definitions;
import apertura.workflow.GridDose;
import apertura.workflow.NamedDose;
import apertura.workflow.OpenPlan;
import java.lang.ref.SoftReference;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import org.jspecify.annotations.Nullable;

/** A line of the plan list: one of our plans, another system's, or the dose of a second check. Ours give up their dose when memory is short, so the list may grow long. */
public final class PlanEntry {
    private final StringProperty name;
    private final Subject subject;

    /** One of ours with its dose, for as long as memory allows. */
    private volatile SoftReference<@Nullable OpenPlan> recent = new SoftReference<>(null);

    private sealed interface Subject {}

    /** One of our plans, with its figures under the goals that it was made for. The history is empty for one from a file. */
    public record Own(
            SavedPlan saved, double shortfallGy, int metCount, List<Conflict> conflicts, List<Convergence> history)
            implements Subject {}

    /** The source is null for a plan that came with the case. */
    private record Imported(ClinicPlan plan, @Nullable DoseSource source) implements Subject {}

    private record Checked(CheckResult result) implements Subject {}

    private record Summed(List<GivenDose> parts) implements Subject {}

    private PlanEntry(String name, Subject subject) {
        this.name = new SimpleStringProperty(name);
        this.subject = subject;
    }

    /** {@code saved} is the run's plan as the list is to keep it. */
    static PlanEntry of(String name, SavedPlan saved, Outcome run) {
        return new PlanEntry(
                name,
                new Own(
                        saved,
                        run.evaluation().shortfallGy(),
                        run.evaluation().metCount(),
                        run.conflicts(),
                        run.history()));
    }

    /** May compute the plan's dose, so it is not for the JavaFX thread. */
    static PlanEntry judged(String name, OpenPlan plan, Progress progress) {
        Evaluation evaluation = plan.evaluate(plan.saved().goals(), progress);
        PlanEntry entry = new PlanEntry(
                name, new Own(plan.saved(), evaluation.shortfallGy(), evaluation.metCount(), List.of(), List.of()));
        entry.remember(plan);
        return entry;
    }

    /** A clinic's plan under its own label. Its file's name stands in where it has none, and is added where the label is taken. */
    static PlanEntry labelled(ClinicPlan plan, @Nullable DoseSource source, List<PlanEntry> others) {
        String label = plan.label().isBlank() ? plan.name() : plan.label().strip();
        List<String> taken = others.stream().map(other -> other.name.get()).toList();
        String name = Stream.concat(
                        plan.label().isBlank() ? Stream.of(label) : Stream.of(label, label + " (" + plan.name() + ")"),
                        Stream.iterate(2, n -> n + 1).limit(taken.size()).map(n -> label + " (" + n + ")"))
                .filter(free -> !taken.contains(free))
                .findFirst()
                .orElseThrow();
        return of(name, plan, source);
    }

    void remember(@Nullable NamedDose dose) {
        if (dose instanceof OpenPlan plan) {
            recent = new SoftReference<>(plan);
        }
    }

    static PlanEntry of(String name, ClinicPlan clinic, @Nullable DoseSource source) {
        return new PlanEntry(name, new Imported(clinic, source));
    }

    static PlanEntry of(String name, CheckResult check) {
        return new PlanEntry(name, new Checked(check));
    }

    static PlanEntry ofSum(String name, List<GivenDose> parts) {
        return new PlanEntry(name, new Summed(List.copyOf(parts)));
    }

    /** The courses that it adds up, if it is a sum; otherwise none. */
    public List<GivenDose> parts() {
        return subject instanceof Summed sum ? sum.parts : List.of();
    }

    /** 0 if unknown. */
    public int fractions() {
        return own().map(own -> own.saved.plan().fractions())
                .or(() -> clinic().map(ClinicPlan::fractions))
                .or(() -> check().map(CheckResult::fractions))
                .orElse(parts().size() == 1 ? parts().get(0).fractions() : 0);
    }

    /** The second check whose dose it is, if it is one. */
    public Optional<CheckResult> check() {
        return subject instanceof Checked checked ? Optional.of(checked.result) : Optional.empty();
    }

    /** Empty for an imported plan without a dose. It may make structures, so it is not for the JavaFX thread. */
    Optional<NamedDose> open(Case present) {
        if (subject instanceof Summed sum) {
            return Optional.of(GridDose.sum(present, sum.parts));
        }
        if (subject instanceof Checked checked) {
            return Optional.of(new GridDose(
                    Dose.stored(present, checked.result.dose()), checked.result.fractions(), checked.result.notes()));
        }
        if (subject instanceof Imported imported) {
            return GridDose.of(present, imported.plan);
        }
        OpenPlan known = recent.get();
        OpenPlan plan = known == null ? OpenPlan.of(saved(), present) : known.on(present);
        remember(plan);
        return Optional.of(plan);
    }

    public StringProperty name() {
        return name;
    }

    public Optional<Own> own() {
        return subject instanceof Own own ? Optional.of(own) : Optional.empty();
    }

    /** Of one of our own. */
    public SavedPlan saved() {
        return own().orElseThrow().saved;
    }

    /** Of one of our own. */
    public Plan plan() {
        return saved().plan();
    }

    /** Whether it is one of ours, and its plan passes the test. */
    public boolean is(Predicate<Plan> test) {
        return own().isPresent() && test.test(plan());
    }

    /** Another system's plan, if it is one. */
    public Optional<ClinicPlan> clinic() {
        return subject instanceof Imported imported ? Optional.of(imported.plan) : Optional.empty();
    }

    /** The files that it was added from, if it is a clinic's and did not come with the case. */
    Optional<DoseSource> source() {
        return Optional.ofNullable(subject instanceof Imported imported ? imported.source : null);
    }

    /** Whether it belongs to the work, and not to the case. */
    public boolean isRemovable() {
        return clinic().isEmpty() || source().isPresent();
    }

    /** How the work has moved on from what a plan was made with; the weightiest difference counts. */
    public enum Change {
        DENSITIES(
                "outdated",
                "The densities have changed since %s was made. It keeps its own, and the structures that they rest on, until you recompute it."),
        GOALS("goals changed", "The goals have changed since %s was made. It is judged here on the present ones."),
        STRUCTURES(
                "structures changed",
                "A structure has changed since %s was made. It is judged here on the present one."),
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
    Optional<Change> changedSince(Inputs now, Case present) {
        if (own().isEmpty()) {
            return Optional.empty();
        }
        SavedPlan saved = saved();
        if (OpenPlan.isOutdated(saved, present)) {
            return Optional.of(Change.DENSITIES);
        }
        if (!saved.goals().isEmpty() && !saved.goals().asksTheSameAs(now.goals())) {
            return Optional.of(Change.GOALS);
        }
        List<Definition> gone = OpenPlan.missingShapes(saved, present);
        if (saved.definitionsOn(present).stream()
                        .anyMatch(own -> own instanceof Definition.Shape
                                && !gone.contains(own)
                                && !present.definitions().contains(own))
                || present.definitions().stream()
                        .anyMatch(other -> Definitions.isVersion(other, present)
                                && !saved.definitionsOn(present).contains(other))) {
            return Optional.of(Change.STRUCTURES);
        }
        Settings then = Objects.requireNonNullElse(saved.settings(), now.settings());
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
