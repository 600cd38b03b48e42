package apertura.workflow;

import apertura.dose.DensityMap;
import apertura.dose.DoseEngine;
import apertura.evaluation.CourseDoubts;
import apertura.model.Addition;
import apertura.model.BadInputException;
import apertura.model.BeamQuality;
import apertura.model.Calculation;
import apertura.model.Case;
import apertura.model.EngineChoice;
import apertura.model.EngineKind;
import apertura.model.Goal;
import apertura.model.GoalSet;
import apertura.model.Machine;
import apertura.model.Method;
import apertura.model.Metric;
import apertura.model.Note;
import apertura.model.Plan;
import apertura.model.Sense;
import apertura.model.Setting;
import apertura.model.Settings;
import apertura.model.Target;
import apertura.planning.Planner;
import apertura.planning.Sparing;
import apertura.planning.Sweep;
import apertura.planning.beams.BeamSource;
import apertura.planning.run.Monitor;
import apertura.planning.run.Outcome;
import apertura.planning.run.Request;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Planning for goals and settings, afresh or from an earlier plan. */
public final class Optimise {
    /** In prescriptions: the prescription is then at the 67 % isodose. */
    private static final double USUAL_STEREOTACTIC_PEAK = 1.5;

    private final Case present;
    private final Request request;

    /** That of a computed plan to go on from; otherwise null, and the targets decide. */
    private final @Nullable Calculation earlier;

    private Optimise(Case present, Request request, @Nullable Calculation earlier) {
        this.present = present;
        this.request = withEnergy(withPeak(request));
        this.earlier = earlier;
    }

    private static Optimise from(OpenPlan start, Request request) {
        return new Optimise(
                start.present(),
                request,
                start.plan().isComputed() ? start.saved().calculation() : null);
    }

    /** A stereotactic target whose goals set no limit on its peak gets the usual one, in place of the limit on hot spots. */
    private static Request withPeak(Request request) {
        GoalSet goals = request.goals();
        if (!request.settings().isOn(Setting.STEREOTACTIC)) {
            return request;
        }
        Case patientCase = request.patientCase();
        goals.check(patientCase);
        Target first = goals.requireTargets(patientCase).get(0);
        boolean limited = goals.goals().stream()
                .anyMatch(goal -> goal.sense() == Sense.AT_MOST && goal.doseGy() > first.prescriptionGy());
        Goal peak = new Goal(
                first.structure().name(),
                Metric.Statistic.MAX,
                Sense.AT_MOST,
                USUAL_STEREOTACTIC_PEAK * first.prescriptionGy());
        return limited
                ? request
                : new Request(
                        patientCase,
                        goals.withGoals(Stream.concat(goals.goals().stream(), Stream.of(peak))
                                .toList()),
                        request.settings(),
                        request.start(),
                        request.engines());
    }

    /** The machine is set to the energy that is asked for, or else to that of the earlier plan if it has several. */
    private static Request withEnergy(Request request) {
        Settings settings = request.settings();
        Plan start = request.start();
        boolean goesOn = start != null && start.isComputed() && !start.beams().isEmpty();
        Machine machine =
                Objects.requireNonNullElse(request.onItsMachine().settings().machine(), Machine.GENERIC);
        BeamQuality energy = settings.energy();
        if (energy != null && !BeamSource.isComputed(request.patientCase(), settings, start)) {
            throw new BadInputException(
                    "the case's own beams have their energy already; to choose one, have the beams computed from the CT");
        }
        if (energy != null) {
            return request.from(goesOn && start != null ? start.on(machine).at(energy) : start)
                    .with(settings.toBuilder().machine(machine.using(energy)));
        }
        BeamQuality used = goesOn && start != null
                ? start.beams().get(0).geometryIn(request.patientCase()).quality()
                : null;
        return used != null && machine.holdsAmongSeveral(used)
                ? request.with(settings.toBuilder().machine(machine.using(used)))
                : request;
    }

    public static Optimise afresh(Case patientCase, GoalSet goals, Settings settings) {
        return afresh(patientCase, goals, settings, Engines.PENCIL_BEAM);
    }

    /** Where beams are computed, this kind of engine computes them. */
    public static Optimise afresh(Case patientCase, GoalSet goals, Settings settings, DoseEngine.Factory engines) {
        return new Optimise(patientCase, new Request(patientCase, goals, settings, null, engines), null);
    }

    /** The new plan keeps the earlier one's densities. */
    public static Optimise from(OpenPlan start, GoalSet goals, Settings settings) {
        return from(start, new Request(start.patientCase(), goals, settings, start.plan(), start.engines()));
    }

    /** On the plan's own angles, with organs spared by steps: 1 for more and -1 for less. */
    public static Optimise sparing(OpenPlan from, GoalSet goals, Map<String, Integer> steps) {
        return from(from, Sparing.request(from.patientCase(), from.saved(), goals, steps, from.engines()));
    }

    /** What the user should know of these settings before a run. */
    public static List<Note> warnings(Settings settings) {
        return settings.uses(Addition.DATA_SCALING) || settings.method().equals(Method.AUTO)
                ? List.of()
                : List.of(
                        Note.warning(
                                "Without data-scaling the budget is divided by Φ, as published. At a small Φ it then outweighs the goals, and DNCG may give the targets no dose."));
    }

    /** What the earlier doses leave of each cumulative limit, with a warning where one is spent. */
    public List<Note> room() {
        Case patientCase = request.patientCase();
        return CourseDoubts.room(
                BeamSource.isComputed(patientCase, request.settings(), request.start())
                        ? patientCase.withoutBeams()
                        : patientCase,
                request.goals(),
                request.goals().fractionsFor(patientCase, request.settings()));
    }

    /** Throws {@link CancellationException} if the run is stopped before it has any aperture. */
    public Planned run(Monitor monitor) {
        Choice choice = choose();
        return choice.calculation.isMonteCarlo()
                ? choice.noted(planning(choice, monitor).plan(request))
                : planned(choice, Planner.plan(searching(choice), monitor));
    }

    boolean choosesMonteCarlo() {
        return choose().calculation.isMonteCarlo();
    }

    private record Choice(Calculation calculation, List<Note> notes) {
        Planned noted(Planned planned) {
            return new Planned(
                    planned.plan(),
                    planned.outcome(),
                    planned.plan().saved().calculation().isMonteCarlo() ? notes : List.of());
        }
    }

    private Choice choose() {
        Choice engine = chooseEngine();
        boolean fine = request.settings().isOn(Setting.STEREOTACTIC)
                && BeamSource.isComputed(request.patientCase(), request.settings(), request.start());
        return fine ? new Choice(engine.calculation.onFineGrid(true), engine.notes) : engine;
    }

    private Choice chooseEngine() {
        Case patientCase = request.patientCase();
        EngineChoice asked = request.settings().engine();
        if (!BeamSource.isComputed(patientCase, request.settings(), request.start())) {
            if (asked.engine() == EngineKind.MONTE_CARLO) {
                throw new BadInputException(
                        "the case's own beams have their dose already; for the Monte Carlo, have the beams computed from the CT");
            }
            return new Choice(Calculation.PENCIL, List.of());
        }
        if (earlier != null || asked.engine() != null || !request.engines().equals(Engines.PENCIL_BEAM)) {
            return new Choice(asked.over(Objects.requireNonNullElse(earlier, Calculation.PENCIL)), List.of());
        }
        request.goals().check(patientCase);
        patientCase.requirePlannable(true);
        Machine machine = Objects.requireNonNullElse(request.settings().machine(), Machine.GENERIC);
        return Engines.targetInLung(
                        patientCase,
                        request.goals(),
                        new DensityMap(patientCase, machine.dosimetry().densities()))
                .map(target -> new Choice(
                        Calculation.MONTE_CARLO,
                        List.of(Note.of("The Monte Carlo was chosen because " + target.name() + " lies in lung."))))
                .orElse(new Choice(Calculation.PENCIL, List.of()));
    }

    private MonteCarloPlanning planning(Choice choice, Monitor monitor) {
        return new MonteCarloPlanning(
                request.patientCase(), present, choice.calculation, request.engines(), request.settings(), monitor);
    }

    /** Plans once for each Φ, and hands each plan over as it comes. Returns how many were finished. */
    public int sweep(List<Double> phis, Monitor monitor, Consumer<Planned> each) {
        Choice choice = choose();
        return Sweep.run(
                        searching(choice),
                        phis,
                        monitor,
                        outcome -> each.accept(
                                choice.calculation.isMonteCarlo()
                                        ? choice.noted(planning(choice, monitor)
                                                .from(request.with(outcome.settings().toBuilder()), outcome))
                                        : planned(choice, outcome)))
                .size();
    }

    /** The request with the engines that the search itself works on. */
    private Request searching(Choice choice) {
        return choice.calculation.isMonteCarlo()
                ? request
                : new Request(
                        request.patientCase(),
                        request.goals(),
                        request.settings(),
                        request.start(),
                        Engines.of(choice.calculation, request.engines()));
    }

    private Planned planned(Choice choice, Outcome outcome) {
        return new Planned(OpenPlan.of(outcome, choice.calculation, present, request.engines()), outcome);
    }
}
