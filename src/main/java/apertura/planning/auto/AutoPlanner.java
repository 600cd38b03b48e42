package apertura.planning.auto;

import apertura.model.Method;
import apertura.planning.aperture.WeightedAperture;
import apertura.planning.corrective.BestDose;
import apertura.planning.corrective.SearchBranch;
import apertura.planning.corrective.SizeLimit;
import apertura.planning.goals.FullDoseCheck;
import apertura.planning.problem.PlanningProblem;
import apertura.planning.run.Outcome;
import apertura.planning.run.PlanningMethod;
import apertura.planning.run.RunLog;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The default planner. It seeks the best dose or, if asked to, the leanest plan; either way the goals come first. */
public final class AutoPlanner implements PlanningMethod {
    /** With fewer angles or apertures than this, meeting the goals takes the lean search's wider exploration. */
    private static final SizeLimit TIGHT = new SizeLimit(6, 30);

    @Override
    public Method name() {
        return Method.AUTO;
    }

    @Override
    public Outcome plan(PlanningProblem problem, RunLog log) {
        BestDose stages = new BestDose(problem, log);
        if (!problem.settings().seeksBestDose()) {
            LeanSearch lean = new LeanSearch(problem, log);
            FullDoseCheck found = lean.find();
            return stages.outcome(found, lean.phi());
        }
        FullDoseCheck best = bestDose(problem, log, new BestDoseSearch(problem, log, stages));
        int angles = best == null ? 1 : WeightedAperture.angleCount(best.segments());
        return stages.outcome(
                best, Objects.requireNonNullElse(problem.settings().phi(), AngleBudget.phiFor(angles)));
    }

    private static @Nullable FullDoseCheck bestDose(PlanningProblem problem, RunLog log, BestDoseSearch search) {
        List<WeightedAperture> start =
                problem.limits().deliverable(problem.start(search.limit().apertures()));
        boolean usable = !start.isEmpty()
                && start.stream()
                        .map(WeightedAperture::beam)
                        .toList()
                        .containsAll(problem.candidates().required());
        FullDoseCheck best = null;
        if (usable) {
            FullDoseCheck earlier = problem.judge(start);
            best = search.from(earlier).fullCheck();
            best = log.stopRequested() ? earlier : better(problem, best, earlier);
        }
        if (best == null
                || (problem.missed(best) > 0 && problem.settings().sparing().isEmpty() && log.iterationsLeft() > 0)) {
            SearchBranch fresh = search.afresh();
            best = better(problem, best, fresh == null ? null : fresh.fullCheck());
        }
        boolean tight =
                search.limit().angles() < TIGHT.angles() || search.limit().apertures() < TIGHT.apertures();
        if ((best == null || (tight && problem.missed(best) > 0)) && log.iterationsLeft() > 0) {
            best = better(
                    problem,
                    best,
                    LeanSearch.meetingGoals(
                            problem.lean(search.limit().angles(), search.limit().apertures()), log));
        }
        return best;
    }

    /** The first, unless the second meets more. */
    private static @Nullable FullDoseCheck better(
            PlanningProblem problem, @Nullable FullDoseCheck first, @Nullable FullDoseCheck second) {
        return first == null || (second != null && problem.meetsMore(second, first)) ? second : first;
    }
}
