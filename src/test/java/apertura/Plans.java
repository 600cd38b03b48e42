package apertura;

import apertura.dose.Dose;
import apertura.dose.DoseCalculator;
import apertura.dose.DoseEngine;
import apertura.dose.pencil.PencilBeamEngine;
import apertura.evaluation.Evaluation;
import apertura.evaluation.scenario.Course;
import apertura.io.exportdata.ExportData;
import apertura.model.Case;
import apertura.model.GoalSet;
import apertura.model.Machine;
import apertura.model.Plan;
import apertura.model.Progress;
import apertura.model.SavedPlan;
import apertura.model.Settings;
import apertura.planning.beams.BeamSource;
import apertura.planning.problem.PlanningProblem;
import apertura.planning.refit.Refit;
import apertura.planning.run.Monitor;
import apertura.planning.run.Outcome;
import apertura.planning.run.Request;
import apertura.planning.threads.Workers;
import apertura.workflow.ExportPlan;
import apertura.workflow.OpenPlan;
import apertura.workflow.Reweight;

/** Short ways from a plan to its dose, and to a run, on the pencil beam. */
public final class Plans {
    public static final DoseEngine.Factory PENCIL = PencilBeamEngine::new;

    private Plans() {}

    public static OpenPlan open(Case patientCase, Plan plan) {
        return OpenPlan.of(SavedPlan.of(plan), patientCase);
    }

    public static DoseCalculator calculator(Case patientCase, Plan plan) {
        return DoseCalculator.of(patientCase, plan, PENCIL, 2);
    }

    /** Of its own fractions alone. */
    public static Dose dose(Case patientCase, Plan plan) {
        return calculator(patientCase, plan).dose(plan, Progress.NONE);
    }

    public static Course course(Case patientCase, Plan plan) {
        return open(patientCase, plan).course(Progress.NONE);
    }

    public static Evaluation evaluate(Case patientCase, Plan plan, GoalSet goals) {
        return open(patientCase, plan).evaluate(goals, Progress.NONE);
    }

    public static Outcome reweighted(Case patientCase, Plan plan, GoalSet goals) {
        return Reweight.nominal(
                        open(patientCase, plan), goals, Settings.DEFAULT, Double.POSITIVE_INFINITY, Monitor.NONE)
                .outcome();
    }

    public static Request request(Case patientCase, GoalSet goals, Settings settings) {
        return request(patientCase, goals, settings, null);
    }

    public static Request request(Case patientCase, GoalSet goals, Settings settings, Plan start) {
        return new Request(patientCase, goals, settings, start, PENCIL);
    }

    public static PlanningProblem problem(
            Case patientCase, GoalSet goals, Settings settings, Plan start, Workers workers) {
        return problem(patientCase, goals, settings, start, workers, false);
    }

    public static PlanningProblem problem(
            Case patientCase, GoalSet goals, Settings settings, Plan start, Workers workers, boolean surveying) {
        return new PlanningProblem(
                BeamSource.of(patientCase, goals, settings, start, PENCIL, workers),
                goals,
                settings,
                start,
                workers,
                surveying);
    }

    public static Refit refit(Case patientCase, Plan plan, GoalSet goals, Settings settings, Refit.Limits limits) {
        return new Refit(calculator(patientCase, plan), plan, course(patientCase, plan), goals, settings, limits);
    }

    public static ExportData export(
            Case patientCase, String name, SavedPlan saved, Machine machine, boolean anonymise) {
        return new ExportPlan(machine, anonymise, false, 0, false)
                .prepare(OpenPlan.of(saved, patientCase), name, saved.goals(), Progress.NONE);
    }
}
