package apertura.planning.run;

import apertura.model.Case;
import apertura.model.GoalSet;
import apertura.model.Machine;
import apertura.model.Plan;
import apertura.model.Settings;
import apertura.planning.problem.PlanningProblem;
import apertura.planning.problem.Workers;
import java.util.Objects;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Everything that a run needs. {@code start} is an earlier plan to go on from. */
public record Request(
        Case patientCase,
        GoalSet goals,
        Settings settings,
        @Nullable Plan start) {
    public Request {
        if (start != null) {
            start.requireWholeCourse();
        }
        patientCase.requirePlannable(false);
    }

    public Request(Case patientCase, GoalSet goals, Settings settings) {
        this(patientCase, goals, settings, null);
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
        return new Request(patientCase, goals, other.build(), start);
    }

    /** Sets the problem up and does the work on it, with threads that last no longer. */
    public <R> R solve(Monitor monitor, BiFunction<PlanningProblem, RunLog, R> work) {
        return solve(monitor, false, work);
    }

    /** For {@code surveying}, see {@link PlanningProblem}. */
    public <R> R solve(Monitor monitor, boolean surveying, BiFunction<PlanningProblem, RunLog, R> work) {
        int threads = Objects.requireNonNullElse(
                settings.threads(), Runtime.getRuntime().availableProcessors());
        monitor.preparing("Choosing voxels", 0);
        try (Workers workers = new Workers(threads)) {
            PlanningProblem problem = new PlanningProblem(patientCase, goals, settings, start, workers, surveying);
            return work.apply(problem, new RunLog(problem, monitor));
        }
    }
}
