package apertura.ui.viewmodel;

import apertura.evaluation.DoseView;
import apertura.evaluation.Evaluation;
import apertura.evaluation.check.CheckResult;
import apertura.model.Case;
import apertura.model.ClinicPlan;
import apertura.model.GoalSet;
import apertura.model.SavedPlan;
import apertura.model.Settings;
import apertura.model.Structure;
import apertura.model.Target;
import apertura.planning.run.Snapshot;
import apertura.workflow.NamedDose;
import apertura.workflow.OpenPlan;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javafx.beans.Observable;
import javafx.beans.binding.Bindings;
import javafx.beans.binding.BooleanExpression;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.ReadOnlyBooleanProperty;
import javafx.beans.property.ReadOnlyObjectProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import javafx.collections.FXCollections;
import javafx.collections.ListChangeListener;
import javafx.collections.ObservableList;
import javafx.collections.ObservableSet;
import org.jspecify.annotations.Nullable;

/** The work on one case: its goals and settings, its plans, and which of them are on display. */
public final class CaseViewModel {
    private final ObjectProperty<@Nullable OpenCase> opened = new SimpleObjectProperty<>();
    private final Editor editor = new Editor();
    private final ObservableList<PlanEntry> plans =
            FXCollections.observableArrayList(entry -> new Observable[] {entry.name()});
    private final ObjectProperty<@Nullable PlanEntry> selected = new SimpleObjectProperty<>();
    private final ObjectProperty<DoseView> doseView = new SimpleObjectProperty<>(DoseView.PLAIN);
    private final Comparison comparison = new Comparison(this);
    private final Looks looks = new Looks();
    private final ObservableSet<Structure> hidden = FXCollections.observableSet(new HashSet<>());
    private final BooleanProperty idealShown = new SimpleBooleanProperty();
    private final Display shown = new Display(doseView);

    private final SetupView setup;
    private final Navigating navigating;
    private final PriorNotices priorNotices;
    private boolean live;

    /** The plan being selected, with the dose that a job has just computed. */
    private @Nullable NamedDose fresh;

    public CaseViewModel() {
        setup = new SetupView(this);
        navigating = new Navigating(this);
        priorNotices = new PriorNotices(this);
        selected.addListener((property, before, now) -> {
            if (idealShown.get() || (now != null && comparison.entries().contains(now))) {
                compareWithout(now);
            }
            showSelected();
        });
        editor.goals().addListener((property, before, now) -> refresh());
        doseView.addListener((property, before, now) -> refresh());
        plans.addListener((ListChangeListener<PlanEntry>) change -> {
            if (change.next() && change.wasUpdated()) {
                refresh();
            }
        });
    }

    public ReadOnlyObjectProperty<@Nullable OpenCase> opened() {
        return opened;
    }

    /** The open case; there must be one. */
    public OpenCase openCase() {
        return Objects.requireNonNull(opened.get());
    }

    public Case patientCase() {
        return openCase().patientCase();
    }

    /** Whether a case is open and passes the test. */
    public BooleanExpression has(Predicate<OpenCase> test) {
        return Bindings.createBooleanBinding(() -> opened.get() != null && test.test(openCase()), opened);
    }

    /** Whether a plan is selected and passes the test. */
    public BooleanExpression hasSelected(Predicate<PlanEntry> test) {
        return Bindings.createBooleanBinding(() -> selected.get() != null && test.test(selectedPlan()), selected);
    }

    /** Whether the selected plan is one of ours, which can be worked on, saved and exported. */
    public BooleanExpression hasOwnPlan() {
        return hasSelected(entry -> entry.own().isPresent());
    }

    /** Whether the selected plan's densities are no longer the case's. */
    public BooleanExpression isOutdated() {
        return Bindings.createBooleanBinding(
                () -> selectedOwn()
                        .filter(own -> OpenPlan.isOutdated(own.saved(), patientCase()))
                        .isPresent(),
                selected,
                opened);
    }

    public BooleanExpression hasGoals() {
        return Bindings.createBooleanBinding(() -> !goals().isEmpty(), editor.inputs());
    }

    public Editor editor() {
        return editor;
    }

    public GoalSet goals() {
        return editor.inputs().get().goals();
    }

    public GoalRows goalRows() {
        return new GoalRows(goals(), patientCase());
    }

    public Settings settings() {
        return editor.inputs().get().settings();
    }

    public ObservableList<PlanEntry> plans() {
        return plans;
    }

    public ObjectProperty<@Nullable PlanEntry> selected() {
        return selected;
    }

    /** The selected plan; there must be one. */
    public PlanEntry selectedPlan() {
        return Objects.requireNonNull(selected.get());
    }

    /** The selected plan, if it is one of ours. */
    public Optional<PlanEntry.Own> selectedOwn() {
        return Optional.ofNullable(selected.get()).flatMap(PlanEntry::own);
    }

    /** The selected plan, which must be one of ours, for a job to open. It has its dose if that is on display. */
    public Supplier<OpenPlan> openSelected() {
        PlanEntry entry = selectedPlan();
        Case present = patientCase();
        return () -> (OpenPlan) entry.open(present).orElseThrow();
    }

    /** How the goals, the settings and the case differ from what the plan was made with. */
    public Optional<PlanEntry.Change> changeSince(PlanEntry entry) {
        return entry.changedSince(editor.inputs().get(), patientCase());
    }

    public ReadOnlyObjectProperty<@Nullable PlanEntry> compared() {
        return comparison.first();
    }

    public Comparison comparison() {
        return comparison;
    }

    public Navigating navigating() {
        return navigating;
    }

    public Scales scales() {
        return new Scales(this);
    }

    public Looks looks() {
        return looks;
    }

    public ReadOnlyBooleanProperty idealShown() {
        return idealShown;
    }

    /** The structures that are left out of the DVH and the slices. */
    public ObservableSet<Structure> hidden() {
        return hidden;
    }

    /** The kind of dose that the DVH and the slices show. */
    public ObjectProperty<DoseView> doseView() {
        return doseView;
    }

    /** The run in progress, or else the selected plan. */
    public Display shown() {
        return shown;
    }

    /** The compared plan or the ideal fluence, drawn dashed. */
    public Display reference() {
        return comparison.firstDisplay();
    }

    /** What is being computed for the panes, apart from any job; empty for nothing. */
    public String background() {
        return Stream.concat(
                        Stream.of(shown.pending(), setup.pending()),
                        comparison.all().map(Display::pending))
                .map(ObservableValue::getValue)
                .filter(text -> !text.isEmpty())
                .findFirst()
                .orElse("");
    }

    /** Gives up whatever {@link #background} speaks of, by no longer asking for it. */
    public void cancelBackground() {
        if (!shown.pending().get().isEmpty()) {
            selected.set(null);
        } else if (!setup.pending().get().isEmpty()) {
            setup.reset();
        } else {
            compare(null);
        }
    }

    /** What the earlier doses leave of the limits, a sentence each. */
    public ReadOnlyObjectProperty<List<String>> priorNotices() {
        return priorNotices.sentences();
    }

    /** The shown plan under set-up errors. */
    public SetupView setup() {
        return setup;
    }

    /** The dose on the slices: the shown plan's, or one that follows from it. */
    public @Nullable DoseMap slicedDose() {
        SetupView.Pictured other = setup.pictured().get();
        return other != null ? other.dose() : shown.dose().get();
    }

    /** The highest prescription, or NaN without a target. */
    public double prescriptionGy() {
        return opened.get() == null
                ? Double.NaN
                : goals().targets(patientCase()).stream()
                        .mapToDouble(Target::prescriptionGy)
                        .max()
                        .orElse(Double.NaN);
    }

    /** Null ends the comparison. */
    public void compare(@Nullable PlanEntry entry) {
        compareWith(Stream.ofNullable(entry).toList());
    }

    /** Adds a plan to the comparison, or takes it out. */
    public void toggleCompared(PlanEntry entry) {
        if (comparison.entries().contains(entry)) {
            compareWithout(entry);
        } else {
            compareWith(Stream.concat(comparison.entries().stream(), Stream.of(entry))
                    .toList());
        }
    }

    private void compareWithout(@Nullable PlanEntry entry) {
        compareWith(comparison.entries().stream()
                .filter(other -> !other.equals(entry))
                .toList());
    }

    private void compareWith(List<PlanEntry> entries) {
        idealShown.set(false);
        comparison.set(entries);
    }

    /** Compares the selected plan with its neighbour in the list, or ends the comparison. */
    public void toggleComparison() {
        int index = plans.indexOf(selected.get());
        compare(compared().get() != null || plans.size() < 2 ? null : plans.get(index <= 0 ? 1 : index - 1));
    }

    public void remove(PlanEntry entry) {
        int index = plans.indexOf(entry);
        if (comparison.entries().contains(entry)) {
            compareWithout(entry);
        }
        if (entry.equals(selected.get())) {
            selected.set(plans.size() == 1 ? null : plans.get(index == 0 ? 1 : index - 1));
        }
        plans.remove(entry);
    }

    /** Goes back to the goals and settings that the plan was made with, where it has them. */
    public void restoreInputs(PlanEntry entry) {
        SavedPlan saved = entry.saved();
        editor.set(new Inputs(
                saved.goals().isEmpty() ? goals() : saved.goals(),
                Objects.requireNonNullElse(saved.settings(), settings())));
    }

    void load(OpenCase openCase, Inputs inputs, List<PlanEntry> entries) {
        compare(null);
        selected.set(null);
        plans.clear();
        hidden.clear();
        looks.reset();
        navigating.store(null);
        doseView.set(DoseView.PLAIN);
        setup.reset();
        // The old goals must not meet the new case, nor the new goals the old one.
        editor.reset(new Inputs(GoalSet.EMPTY, Settings.DEFAULT));
        opened.set(openCase);
        editor.reset(inputs);
        List<PlanEntry> all = clinicEntries(openCase);
        all.addAll(entries);
        plans.setAll(all);
        selected.set(
                !entries.isEmpty()
                        ? entries.get(entries.size() - 1)
                        : all.stream()
                                .min(Comparator.comparing(entry ->
                                        entry.clinic().map(ClinicPlan::dose).isEmpty()))
                                .orElse(null));
    }

    static List<PlanEntry> clinicEntries(OpenCase openCase) {
        List<PlanEntry> entries = new ArrayList<>();
        openCase.patientCase().clinic().plans().forEach(plan -> entries.add(PlanEntry.labelled(plan, null, entries)));
        return entries;
    }

    /** Takes the same case with other definitions, and keeps the work on it. Refused if a goal would lose its structure. */
    void redefine(OpenCase changed) {
        goals().check(changed.patientCase());
        if (!dosedNames(changed).containsAll(dosedNames(openCase()))) {
            // Goals that could be brought back may name what is gone.
            editor.reset(editor.inputs().get());
        }
        opened.set(changed);
        refresh();
    }

    private static List<String> dosedNames(OpenCase in) {
        return in.dosedStructures().stream().map(Structure::name).toList();
    }

    /** Shows the dose of a second check against the plan's own. */
    public void addRecomputed(PlanEntry entry, CheckResult check) {
        add(PlanEntry.of(freeName(entry.name().get() + " recomputed", false), check), null);
        compare(check.point().isCompared() ? entry : null);
    }

    /** Adds and selects a plan. */
    void add(PlanEntry entry, @Nullable NamedDose dose) {
        put(plans.size(), entry, dose);
    }

    /** Puts a plan in the place of another, and selects it. */
    void replace(PlanEntry old, PlanEntry entry, NamedDose dose) {
        put(plans.indexOf(old) + 1, entry, dose);
        remove(old);
    }

    private void put(int index, PlanEntry entry, @Nullable NamedDose dose) {
        live = false;
        entry.remember(dose);
        plans.add(index, entry);
        fresh = dose;
        selected.set(entry);
        fresh = null;
    }

    /** The name with the first number that makes it new to the list; the number 1 is left off unless asked for. */
    String freeName(String stem, boolean numbered) {
        Set<String> taken = plans.stream().map(entry -> entry.name().get()).collect(Collectors.toSet());
        return IntStream.iterate(1, n -> n + 1)
                .mapToObj(n -> numbered ? stem + " " + n : n == 1 ? stem : stem + " (" + n + ")")
                .filter(name -> !taken.contains(name))
                .findFirst()
                .orElseThrow();
    }

    void showLive(Snapshot snapshot) {
        live = true;
        if (idealShown.get()) {
            compare(null);
        }
        shown.show(patientCase(), "Run in progress", snapshot);
    }

    void endLive() {
        if (live) {
            live = false;
            showSelected();
        }
    }

    void showIdeal(Evaluation ideal) {
        compare(null);
        idealShown.set(true);
        reference().show("Ideal fluence", ideal);
    }

    private void refresh() {
        showSelected();
        compareWith(comparison.entries());
    }

    private void showSelected() {
        PlanEntry entry = selected.get();
        if (live || navigating.showsAgain()) {
            return;
        }
        if (entry == null) {
            shown.clear();
        } else {
            shown.show(patientCase(), entry, goals(), fresh);
        }
    }
}
