package apertura.planning.auto;

import apertura.model.Method;
import apertura.planning.problem.FullDoseCheck;
import apertura.planning.problem.PlanningProblem;
import apertura.planning.run.Outcome;
import apertura.planning.run.PlanningMethod;
import apertura.planning.run.RunLog;

/**
 * The default planner. It grows a plan until the goals hold, tries other angles if they do not, sheds what the plan can
 * spare, and then lowers the dose to normal tissue.
 */
public final class AutoPlanner implements PlanningMethod {
    @Override
    public Method name() {
        return Method.AUTO;
    }

    @Override
    public Outcome plan(PlanningProblem problem, RunLog log) {
        PlanSearch search = new PlanSearch(problem, log);
        ApertureGeneration growth = new ApertureGeneration(problem, log, search);
        // An earlier plan that needs mending is taken to have been as lean as its user wanted.
        SizeLimit floor = new SizeLimit(1, 1);
        if (search.best() != null && !search.met()) {
            floor = SizeLimit.of(search.draft());
            growth.repair();
            if (search.met()) {
                return finish(problem, log, search, growth);
            }
        }
        if (!search.met()) {
            growth.grow();
            growth.restart();
            growth.explore();
            growth.concede();
        }
        if (search.best() != null) {
            Pruning shedding = new Pruning(problem, log, search);
            shedding.angles(
                    Math.max(floor.angles(), problem.settings().phi() == null ? 1 : growth.anglesBought() / 2),
                    growth.phi());
            shedding.apertures(floor.apertures());
            shedding.tissueDose();
        }
        return finish(problem, log, search, growth);
    }

    private static Outcome finish(PlanningProblem problem, RunLog log, PlanSearch search, ApertureGeneration growth) {
        FullDoseCheck best = search.best();
        if (best == null) {
            throw log.nothingFound();
        }
        String reason;
        if (log.stopRequested()) {
            reason = RunLog.STOPPED;
        } else if (!search.goesOn()) {
            reason = "the limit of " + log.iterations() + " iterations is reached";
        } else {
            reason = problem.meetsGoals(best) ? RunLog.MET : "no plan that misses less was found within the limits";
        }
        return Outcome.of(problem, log, best, reason, growth.phi());
    }
}
