package apertura.workflow;

import apertura.dose.DoseEngine;
import apertura.model.Addition;
import apertura.model.Case;
import apertura.model.GoalSet;
import apertura.model.Method;
import apertura.model.Note;
import apertura.model.Settings;
import apertura.planning.Planner;
import apertura.planning.Sparing;
import apertura.planning.Sweep;
import apertura.planning.run.Monitor;
import apertura.planning.run.Outcome;
import apertura.planning.run.Request;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Planning for goals and settings, afresh or from an earlier plan. */
public final class Optimise {
    private final Case present;
    private final Request request;

    private Optimise(Case present, Request request) {
        this.present = present;
        this.request = request;
    }

    public static Optimise afresh(Case patientCase, GoalSet goals, Settings settings) {
        return afresh(patientCase, goals, settings, Engines.PENCIL_BEAM);
    }

    /** Where beams are computed, this kind of engine computes them. */
    public static Optimise afresh(Case patientCase, GoalSet goals, Settings settings, DoseEngine.Factory engines) {
        return new Optimise(patientCase, new Request(patientCase, goals, settings, null, engines));
    }

    /** The new plan keeps the earlier one's densities. */
    public static Optimise from(OpenPlan start, GoalSet goals, Settings settings) {
        return new Optimise(
                start.present(), new Request(start.patientCase(), goals, settings, start.plan(), start.engines()));
    }

    /** On the plan's own angles, with organs spared by steps: 1 for more and -1 for less. */
    public static Optimise sparing(OpenPlan from, GoalSet goals, Map<String, Integer> steps) {
        return new Optimise(
                from.present(), Sparing.request(from.patientCase(), from.saved(), goals, steps, from.engines()));
    }

    /** What the user should know of these settings before a run. */
    public static List<Note> warnings(Settings settings) {
        return settings.uses(Addition.DATA_SCALING) || settings.method().equals(Method.AUTO)
                ? List.of()
                : List.of(
                        Note.warning(
                                "Without data-scaling the budget is divided by Φ, as published. At a small Φ it then outweighs the goals, and DNCG may give the targets no dose."));
    }

    /** @throws CancellationException if the run is stopped before it has any aperture */
    public Planned run(Monitor monitor) {
        return planned(Planner.plan(request, monitor));
    }

    /** Plans once for each Φ, and hands each plan over as it comes. Returns how many were finished. */
    public int sweep(List<Double> phis, Monitor monitor, Consumer<Planned> each) {
        return Sweep.run(request, phis, monitor, outcome -> each.accept(planned(outcome)))
                .size();
    }

    private Planned planned(Outcome outcome) {
        return new Planned(OpenPlan.of(outcome, present, request.engines()), outcome);
    }
}
