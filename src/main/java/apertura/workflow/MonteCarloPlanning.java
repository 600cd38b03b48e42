package apertura.workflow;

import apertura.delivery.Delivery;
import apertura.delivery.Fields;
import apertura.delivery.TreatmentField;
import apertura.dose.CorrectedEngine;
import apertura.dose.Dose;
import apertura.dose.DoseCalculator;
import apertura.dose.DoseEngine;
import apertura.dose.FineGrid;
import apertura.dose.montecarlo.MonteCarloEngine;
import apertura.evaluation.Evaluation;
import apertura.evaluation.Statistics;
import apertura.evaluation.scenario.Course;
import apertura.model.BadInputException;
import apertura.model.Calculation;
import apertura.model.Case;
import apertura.model.EngineKind;
import apertura.model.Goal;
import apertura.model.GoalResult;
import apertura.model.Machine;
import apertura.model.Plan;
import apertura.model.PlanBeam;
import apertura.model.Progress;
import apertura.model.RunSummary;
import apertura.model.Setting;
import apertura.model.Settings;
import apertura.model.Target;
import apertura.planning.Planner;
import apertura.planning.run.Monitor;
import apertura.planning.run.Outcome;
import apertura.planning.run.Request;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.concurrent.CancellationException;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Planning on the Monte Carlo. The optimiser works on the pencil beam, corrected by a Monte Carlo dose of the latest plan. The final dose has
 * random numbers that no correction has used, so it holds no noise that the optimiser could have fitted.
 */
final class MonteCarloPlanning {
    private static final int MOST_CORRECTIONS = 3;
    private static final double CORRECTION_NOISE_PERCENT = 2;

    /** A third correction is made only if the second moved a target's D95 by more than this share. */
    private static final double SETTLED = 0.015;

    /** Correction n draws from the plan's seed plus n times this. */
    private static final int SEED_STEP = 1_000_003;

    /** The monitor units are scaled in steps of this, and by at most so many, to win back a goal that the final dose just misses. */
    private static final double SCALE_STEP = 0.0025;

    private static final int MOST_SCALE_STEPS = 20;

    private final Case patientCase;
    private final Case present;
    private final Calculation calculation;
    private final DoseEngine.Factory fastEngines;
    private final int threads;
    private final Monitor monitor;
    private final Progress progress;
    private @Nullable MonteCarloEngine engine;
    private int corrections;

    /** {@code patientCase} has the plan's densities, and {@code present} those of the open case. */
    MonteCarloPlanning(
            Case patientCase,
            Case present,
            Calculation calculation,
            DoseEngine.Factory fastEngines,
            Settings settings,
            Monitor monitor) {
        this.patientCase = patientCase;
        this.present = present;
        this.calculation = calculation;
        this.fastEngines = fastEngines;
        this.monitor = monitor;
        threads = Objects.requireNonNullElse(settings.threads(), Engines.allCores());
        progress = (task, fraction) -> {
            if (monitor.stopRequested()) {
                throw new CancellationException("the run was stopped");
            }
            monitor.preparing(task, fraction);
        };
    }

    private MonteCarloEngine engine(Plan plan) {
        if (engine == null) {
            engine = Engines.monteCarlo(
                    calculation.fineGrid() ? FineGrid.of(patientCase) : patientCase,
                    plan.requireMachine(),
                    threads,
                    calculation);
        }
        return engine;
    }

    private List<TreatmentField> fields(Plan plan) {
        return Fields.of(patientCase, plan, Fields.ARC_BIN_DEG);
    }

    /** The fast engine, and the dose that it now gives the plan for which it was corrected. */
    record Corrected(DoseEngine.Factory engines, Dose dose) {}

    /** @throws CancellationException if the run is stopped */
    Corrected correctedFor(Plan plan) {
        Calculation rough = new Calculation(
                EngineKind.MONTE_CARLO,
                Math.max(CORRECTION_NOISE_PERCENT, calculation.noisePercent()),
                calculation.seed() + ++corrections * SEED_STEP);
        List<TreatmentField> fields = fields(plan);
        Dose accurate = engine(plan)
                .with(rough)
                .dose(fields, (task, fraction) -> progress.report("Correcting the dose by Monte Carlo", fraction))
                .keptFor(patientCase);
        DoseEngine fast = fastEngines.on(patientCase, plan.requireMachine(), threads);
        Dose uncorrected = DoseCalculator.of(fast).roughDose(plan, progress);
        CorrectedEngine.Correction correction = new CorrectedEngine.Correction(accurate, uncorrected, fast.densities());
        return new Corrected(correction.of(fastEngines, calculation.noisePercent()), correction.applied(uncorrected));
    }

    Planned plan(Request request) {
        Plan start = request.start();
        if (start == null || !start.isComputed()) {
            DoseEngine.Factory uncorrected =
                    new CorrectedEngine.Correction(patientCase.grid()).of(fastEngines, calculation.noisePercent());
            return from(request, Planner.plan(on(request, uncorrected, start), monitor));
        }
        return from(request, Planner.plan(on(request, correctedFor(start).engines, start), monitor));
    }

    /** A search goes on from its last plan. An uncorrected method begins again, so that it runs as published. */
    Planned from(Request request, Outcome first) {
        Outcome last = first;
        try {
            boolean settled = false;
            while (corrections < MOST_CORRECTIONS && !settled) {
                Corrected corrected = correctedFor(last.plan());
                settled = corrections > 1 && agree(corrected.dose, last.evaluation());
                last = Planner.plan(
                        on(
                                request,
                                corrected.engines,
                                request.settings().isUncorrected() ? request.start() : last.plan()),
                        monitor);
            }
            return finished(last, request.settings().amount(Setting.SHIFT) == 0);
        } catch (CancellationException stopped) {
            return unfinished(last);
        }
    }

    private static Request on(Request request, DoseEngine.Factory engines, @Nullable Plan start) {
        return new Request(request.patientCase(), request.goals(), request.settings(), start, engines);
    }

    private static boolean agree(Dose found, Evaluation believed) {
        ToDoubleBiFunction<Dose, Target> d95 = (dose, target) -> dose.in(target.structure())
                .map(doses -> Statistics.of(doses).d95Gy())
                .orElse(0.0);
        return believed.targets().stream()
                .allMatch(target ->
                        Math.abs(d95.applyAsDouble(found, target) - d95.applyAsDouble(believed.dose(), target))
                                <= SETTLED * target.prescriptionGy());
    }

    /** With the final dose of a plan whose monitor units must stay as they are. */
    Planned finished(Outcome outcome) {
        try {
            return finished(outcome, false);
        } catch (CancellationException stopped) {
            return unfinished(outcome);
        }
    }

    private Planned finished(Outcome outcome, boolean mayScale) {
        Plan found = withSources(outcome.plan());
        MonteCarloEngine.Run run = engine(found).run(fields(found), progress);
        Plan plan = mayScale ? scaled(found, outcome, run) : found;
        Course course = Course.of(DoseCalculator.of(engine(plan)), plan, dose(run, plan), progress);
        return planned(outcome, plan, calculation, course, outcome.summary().stopReason());
    }

    private Dose dose(MonteCarloEngine.Run run, Plan plan) {
        return run.dose(fields(plan)).keptFor(patientCase);
    }

    /** The plan keeps the Monte Carlo's source of its beams, and so its dose when a release refits a shipped one. */
    private Plan withSources(Plan plan) {
        Machine machine = plan.requireMachine();
        for (PlanBeam beam : plan.beams()) {
            machine = machine.holding(engine(plan).machine().beamFor(beam.geometryIn(patientCase)));
        }
        return new Plan(plan.fractions(), plan.beams(), machine, plan.delivered(), plan.arcs());
    }

    /** By the least that wins a missed goal and loses none; a step further if that does no harm, so that another seed still meets it. */
    private Plan scaled(Plan plan, Outcome outcome, MonteCarloEngine.Run run) {
        Dose dose = dose(run, plan).inFractions(plan.fractions());
        List<Goal> missed = Evaluation.of(dose, outcome.goals()).results().stream()
                .filter(result -> !result.met())
                .map(GoalResult::goal)
                .toList();
        ToIntFunction<Plan> met = tried -> {
            Evaluation evaluation = Evaluation.of(dose(run, tried).inFractions(plan.fractions()), outcome.goals());
            return evaluation.metCount()
                    + (int) evaluation.implied().stream()
                            .filter(GoalResult::met)
                            .count();
        };
        int[] steps = missed.stream()
                .flatMapToInt(goal -> stepsToMeet(goal, dose).stream())
                .distinct()
                .boxed()
                .sorted(Comparator.comparingInt(Math::abs))
                .flatMapToInt(step -> IntStream.of(step + Integer.signum(step), step))
                .toArray();
        Plan best = plan;
        int mostMet = steps.length == 0 ? 0 : met.applyAsInt(plan);
        for (int step : steps) {
            progress.report("Scaling the monitor units", Double.NaN);
            Plan tried = plan.scaled(1 + step * SCALE_STEP);
            int count = keepsLimits(tried, plan, outcome.settings()) ? met.applyAsInt(tried) : 0;
            if (count > mostMet) {
                mostMet = count;
                best = tried;
            }
        }
        return best;
    }

    private static OptionalInt stepsToMeet(Goal goal, Dose dose) {
        double decidingGy = Evaluation.known(dose, dose.patientCase().dosedStructure(goal.structure()), goal)
                .decidingDoseGy(goal);
        double steps = Math.ceil(Math.abs(goal.doseGy() / decidingGy - 1) / SCALE_STEP);
        return steps <= MOST_SCALE_STEPS ? OptionalInt.of(-goal.sense().sign() * (int) steps) : OptionalInt.empty();
    }

    /** No aperture may fall below a least weight that the user has set, and the machine must still be able to deliver it. */
    private boolean keepsLimits(Plan scaled, Plan plan, Settings settings) {
        double least = Math.max(settings.rules().minWeight(), plan.fractions() * settings.amount(Setting.MIN_MU));
        if (!plan.isArc()
                && scaled.beams().stream()
                        .flatMap(beam -> beam.apertures().stream())
                        .anyMatch(aperture -> aperture.weight() < least)) {
            return false;
        }
        try {
            Delivery.of(patientCase, scaled, scaled.requireMachine());
            return true;
        } catch (BadInputException e) {
            return false;
        }
    }

    /** A run that is stopped keeps its plan as one of the pencil beam, since the corrected dose is no engine's. */
    private Planned unfinished(Outcome outcome) {
        Plan plan = outcome.plan();
        Course course = Course.of(DoseCalculator.of(patientCase, plan, fastEngines, threads), plan, Progress.NONE);
        return planned(
                outcome,
                plan,
                Calculation.PENCIL,
                course,
                "it was stopped before the Monte Carlo had finished, so its dose is the pencil beam's");
    }

    private Planned planned(Outcome outcome, Plan plan, Calculation used, Course course, String stopReason) {
        Evaluation evaluation = Evaluation.of(course.whole(), outcome.goals());
        RunSummary run = outcome.summary();
        Outcome judged = new Outcome(
                plan,
                outcome.goals(),
                outcome.settings(),
                new RunSummary(stopReason, run.iterations(), run.phi(), run.sumMaxY(), run.fractionsAssumed())
                        .scaled(plan.totalWeight() / outcome.plan().totalWeight()),
                evaluation,
                outcome.conflicts().stream()
                        .filter(conflict -> evaluation.results().stream()
                                .anyMatch(
                                        result -> !result.met() && result.goal().equals(conflict.missed())))
                        .toList(),
                outcome.history(),
                outcome.keptIteration());
        return new Planned(OpenPlan.of(judged.saved().with(used), course, present, fastEngines), judged);
    }
}
