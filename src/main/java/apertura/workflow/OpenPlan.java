package apertura.workflow;

import apertura.dose.Dose;
import apertura.dose.DoseCalculator;
import apertura.dose.DoseEngine;
import apertura.evaluation.Evaluation;
import apertura.evaluation.scenario.Course;
import apertura.evaluation.scenario.Scenarios;
import apertura.io.files.Faults;
import apertura.io.plan.PlanFile;
import apertura.model.Calculation;
import apertura.model.Case;
import apertura.model.Definition;
import apertura.model.GoalSet;
import apertura.model.Machine;
import apertura.model.Note;
import apertura.model.Plan;
import apertura.model.Progress;
import apertura.model.RunSummary;
import apertura.model.SavedPlan;
import apertura.model.Settings;
import apertura.planning.refit.IdealFluence;
import apertura.planning.run.Monitor;
import apertura.planning.run.Outcome;
import apertura.structures.Definitions;
import apertura.structures.Overrides;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One of our plans on its case: the one road from a plan to its dose. A plan owns the densities that it was made with, so its
 * dose is the same whatever the case or a goal file says now. Thread-safe.
 */
public final class OpenPlan implements NamedDose {
    private final SavedPlan saved;
    private final Case present;
    private final Case patientCase;
    /** Those of the optimiser, and of the dose unless the plan asks for the Monte Carlo. */
    private final DoseEngine.Factory engines;

    private @Nullable DoseCalculator calculator;
    private volatile @Nullable Course course;

    /** Shapes that the plan knows and the present case lacks are added, since its goals may name them. */
    private OpenPlan(SavedPlan saved, Case present, DoseEngine.Factory engines) {
        this.present = present;
        this.engines = engines;
        Case shaped = Definitions.add(present, missingShapes(saved, present));
        patientCase = saved.plan().isComputed() ? Overrides.imposed(shaped, saved.definitionsOn(present)) : shaped;
        this.saved = saved.definitions() == null ? saved.madeOn(patientCase) : saved;
    }

    public static OpenPlan of(SavedPlan saved, Case present) {
        return of(saved, present, Engines.PENCIL_BEAM);
    }

    /** With its dose from this kind of engine. */
    public static OpenPlan of(SavedPlan saved, Case present, DoseEngine.Factory engines) {
        return new OpenPlan(saved, present, engines);
    }

    /** What a run has made, with the dose that it has already computed. */
    static OpenPlan of(Outcome outcome, Calculation calculation, Case present, DoseEngine.Factory engines) {
        OpenPlan made = new OpenPlan(outcome.saved().with(calculation), present, engines);
        if (outcome.plan().delivered().isEmpty()) {
            made.course = new Course(
                    outcome.evaluation()
                            .dose()
                            .inFractions(
                                    outcome.summary().fractionsAssumed()
                                            ? 0
                                            : outcome.plan().fractions()),
                    null);
        }
        return made;
    }

    /** With the dose that its calculation gives. */
    static OpenPlan of(SavedPlan saved, Course course, Case present, DoseEngine.Factory engines) {
        OpenPlan made = new OpenPlan(saved, present, engines);
        made.course = course;
        return made;
    }

    public static OpenPlan read(Path path, Case present) {
        return read(path, present, UnaryOperator.identity(), Machine.GENERIC);
    }

    /**
     * Refuses a plan that was made for another case.
     *
     * @param define adds what a goal file defines, which may use the plan's own structures
     * @param unstated the machine of a computed plan that names none
     */
    public static OpenPlan read(Path path, Case source, UnaryOperator<Case> define, Machine unstated) {
        SavedPlan saved = PlanFile.read(path, source, unstated);
        Case present = define.apply(Faults.in(path, () -> Definitions.add(source, missing(saved, source))));
        return Faults.in(path, () -> of(saved, present));
    }

    /** The shapes and colours that were defined when the plan was made, and of which the case's definitions say nothing. */
    private static List<Definition> missing(SavedPlan saved, Case present) {
        return saved.definitionsOn(present).stream()
                .filter(own -> own instanceof Definition.Shape || own instanceof Definition.Colour)
                .filter(own -> present.definitions().stream()
                        .noneMatch(other -> other.getClass() == own.getClass()
                                && other.name().equals(own.name())))
                .toList();
    }

    /** The structures that were defined when the plan was made, and that the case does not define. Edited versions of its own are not among them. */
    public static List<Definition> missingShapes(SavedPlan saved, Case present) {
        return missing(saved, present).stream()
                .filter(own -> own instanceof Definition.Shape && !Definitions.isVersion(own, present))
                .toList();
    }

    /** The same plan after the case's structures have changed. Its dose is its own, and so is not computed again. */
    public OpenPlan on(Case changed) {
        if (changed.equals(present)) {
            return this;
        }
        OpenPlan moved = new OpenPlan(saved, changed, engines);
        Course known = course;
        if (known != null) {
            Case dosed = moved.dosedCase();
            moved.course = new Course(
                    known.planned().withStructuresOf(dosed),
                    Optional.ofNullable(known.given())
                            .map(given -> given.withStructuresOf(dosed))
                            .orElse(null));
        }
        return moved;
    }

    /** Whether the case's densities are no longer those that the plan's dose rests on. */
    public static boolean isOutdated(SavedPlan saved, Case present) {
        return saved.plan().isComputed() && !Overrides.agree(saved.definitionsOn(present), present.definitions());
    }

    /** The case with the plan's own densities. */
    @Override
    public Case patientCase() {
        return patientCase;
    }

    /** These goals on top of the earlier doses that the plan was made with, unless they bring their own. */
    public GoalSet onItsPriors(GoalSet goals) {
        return goals.biology().priors().isEmpty()
                ? goals.withPriors(saved.goals().biology().priors())
                : goals;
    }

    /** The case as its goals are judged: a computed dose is known beyond the rows of any matrices. */
    public Case dosedCase() {
        return plan().isComputed() ? patientCase.withoutBeams() : patientCase;
    }

    /** The case as it is open, whatever the plan's densities. */
    public Case present() {
        return present;
    }

    DoseEngine.Factory engines() {
        return engines;
    }

    public SavedPlan saved() {
        return saved;
    }

    public Plan plan() {
        return saved.plan();
    }

    @Override
    public int fractions() {
        return plan().fractions();
    }

    /** Its own, or the generic one. */
    public Machine machine() {
        return saved.machine().orElse(Machine.GENERIC);
    }

    /** The same plan with the present case's densities. */
    public OpenPlan recomputed() {
        return new OpenPlan(saved.madeOn(present), present, engines);
    }

    /** Another plan, or the same with other goals or settings. It keeps the dose if that is the same. */
    public OpenPlan with(SavedPlan other) {
        OpenPlan changed = new OpenPlan(other, present, engines);
        if (other.plan().equals(plan())
                && other.calculation().equals(saved.calculation())
                && Objects.equals(other.definitions(), saved.definitions())) {
            changed.course = course;
        }
        return changed;
    }

    /** Those that give its dose. */
    DoseEngine.Factory doseEngines() {
        return Engines.of(saved.calculation(), engines);
    }

    /** Empty unless its dose is the Monte Carlo's. */
    Optional<MonteCarloPlanning> monteCarloPlanning(Settings settings, Monitor monitor) {
        return saved.calculation().isMonteCarlo()
                ? Optional.of(
                        new MonteCarloPlanning(patientCase, present, saved.calculation(), engines, settings, monitor))
                : Optional.empty();
    }

    synchronized DoseCalculator calculator() {
        if (calculator == null) {
            calculator = DoseCalculator.of(patientCase, plan(), doseEngines(), Engines.allCores());
        }
        return calculator;
    }

    @Override
    public Course course(Progress progress) {
        Course known = course;
        if (known == null) {
            known = Course.of(calculator(), plan(), progress);
            RunSummary summary = saved.summary();
            if (summary != null && summary.fractionsAssumed()) {
                known.planned().inFractions(0);
            }
            course = known;
        }
        return known;
    }

    /** For the picture during a run, and no figure: an engine keeps to one core, and gathers arcs in few directions. */
    public static Dose glimpse(Case patientCase, Plan plan) {
        return DoseCalculator.of(patientCase, plan, Engines.PENCIL_BEAM, 1).roughDose(plan, Progress.NONE);
    }

    @Override
    public Evaluation evaluate(GoalSet goals, Progress progress) {
        goals.check(dosedCase());
        return NamedDose.super.evaluate(goals, progress);
    }

    @Override
    public Scenarios scenarios(double shiftMm, boolean recompute, Progress progress) {
        return recompute
                ? course(progress).recomputed(calculator(), plan(), shiftMm, progress)
                : course(progress).scenarios(shiftMm);
    }

    /** What free beamlet weights reach on its angles. */
    public IdealFluence ideal(GoalSet goals, Monitor monitor) {
        DoseEngine.Factory optimisers = monteCarloPlanning(Settings.DEFAULT, monitor)
                .map(planning -> planning.correctedFor(plan()).engines())
                .orElse(engines);
        return IdealFluence.of(patientCase, plan(), course(Progress.NONE).planned(), goals, optimisers, monitor);
    }

    @Override
    public List<Note> notes() {
        return Stream.concat(densityNote().stream(), Course.note(plan()).map(Note::of).stream())
                .toList();
    }

    /** A case that is silent on the plan's densities earns a note, and one that states others a warning. */
    public Optional<Note> densityNote() {
        if (!isOutdated(saved, present)) {
            return Optional.empty();
        }
        List<Definition> own = Overrides.of(saved.definitionsOn(present));
        String kept = "The plan keeps the density overrides that it was made with: " + Overrides.describe(own) + ".";
        return Optional.of(
                own.containsAll(Overrides.of(present.definitions()))
                        ? Note.of(kept)
                        : Note.warning(
                                kept + " The case or its goal file now has " + Overrides.describe(present.definitions())
                                        + ", so the plan is outdated until it is recomputed."));
    }

    /** With its results under its own goals. */
    public void write(Path path, Progress progress) {
        Evaluation evaluation = evaluate(saved.goals(), progress);
        progress.report("Writing the plan", 1);
        write(path, evaluation);
    }

    /** With results that are already known. */
    public void write(Path path, Evaluation evaluation) {
        PlanFile.write(saved.madeOn(patientCase), patientCase, evaluation, path);
    }
}
