package apertura.planning.auto;

import apertura.planning.corrective.SizeLimit;
import apertura.planning.goals.FullDoseCheck;
import apertura.planning.problem.PlanningProblem;
import apertura.planning.run.RunLog;
import org.jspecify.annotations.Nullable;

/**
 * Seeks the fewest angles and apertures. It grows a plan until the goals hold, tries other angles if they do not, sheds what
 * the plan can spare, and then lowers the dose to normal tissue.
 */
final class LeanSearch {
    private final PlanningProblem problem;
    private final RunLog log;
    private final PlanSearch search;
    private final ApertureGeneration growth;

    LeanSearch(PlanningProblem problem, RunLog log) {
        this.problem = problem;
        this.log = log;
        search = new PlanSearch(problem, log);
        growth = new ApertureGeneration(problem, log, search);
    }

    /** Only the stages that work towards the goals, without shedding. */
    static @Nullable FullDoseCheck meetingGoals(PlanningProblem problem, RunLog log) {
        LeanSearch lean = new LeanSearch(problem, log);
        lean.grow();
        return lean.search.best();
    }

    private void grow() {
        growth.grow();
        growth.restart();
        growth.explore();
        growth.concede();
    }

    double phi() {
        return growth.phi();
    }

    /** Null if no aperture is better than none. */
    @Nullable
    FullDoseCheck find() {
        // An earlier plan that needs mending is taken to have been as lean as its user wanted.
        SizeLimit floor = new SizeLimit(1, 1);
        if (search.best() != null && !search.met()) {
            floor = SizeLimit.of(search.working());
            growth.repair();
            if (search.met()) {
                return search.best();
            }
        }
        if (!search.met()) {
            grow();
        }
        if (search.best() != null) {
            Pruning shedding = new Pruning(problem, log, search);
            shedding.angles(
                    Math.max(floor.angles(), problem.settings().phi() == null ? 1 : growth.anglesBought() / 2),
                    growth.phi());
            shedding.apertures(floor.apertures());
            shedding.tissueDose();
        }
        return search.best();
    }
}
