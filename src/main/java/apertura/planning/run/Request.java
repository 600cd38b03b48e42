package apertura.planning.run;

import apertura.dose.DoseEngine;
import apertura.model.Case;
import apertura.model.GoalSet;
import apertura.model.Machine;
import apertura.model.Plan;
import apertura.model.Settings;
import apertura.planning.beams.BeamSource;
import apertura.planning.problem.PlanningProblem;
import apertura.planning.threads.Workers;
import java.util.Objects;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Everything that a run needs. {@code start} is an earlier plan to go on from; {@code engines} serve where beams are computed. */
public record Request(
        Case patientCase,
        GoalSet goals,
        Settings settings,
        @Nullable Plan start,
        DoseEngine.Factory engines) {
    public Request {
        if (start != null) {
            start.requireWholeCourse();
        }
        patientCase.requirePlannable(false);
    }

    public Request from(@Nullable Plan otherStart) {
        return new Request(patientCase, goals, settings, otherStart, engines);
    }

    private int threads() {
        return Objects.requireNonNullElse(
                settings.threads(), Runtime.getRuntime().availableProcessors());
    }

    /** A computed plan to go on from brings its machine, unless the settings name one. */
    public Request onItsMachine() {
        boolean brings = start != null
                && start.isComputed()
                && settings.machine() == null
                && !start.requireMachine().equals(Machine.GENERIC.inMonitorUnits());
        return brings && start != null ? with(settings.toBuilder().machine(start.machine())) : this;
    }

    public Request with(Settings.Builder other) {
        return new Request(patientCase, goals, other.build(), start, engines);
    }

    /** Sets the problem up and does the work on it, with threads that last no longer. */
    public <R> R solve(Monitor monitor, BiFunction<PlanningProblem, RunLog, R> work) {
        return solve(monitor, false, work);
    }

    /** For {@code surveying}, see {@link PlanningProblem}. */
    public <R> R solve(Monitor monitor, boolean surveying, BiFunction<PlanningProblem, RunLog, R> work) {
        monitor.preparing("Choosing voxels", 0);
        try (Workers workers = new Workers(threads())) {
            PlanningProblem problem = new PlanningProblem(
                    BeamSource.of(patientCase, goals, settings, start, engines, workers),
                    goals,
                    settings,
                    start,
                    workers,
                    surveying);
            return work.apply(problem, new RunLog(problem, monitor));
        }
    }
}
