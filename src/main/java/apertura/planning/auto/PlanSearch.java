package apertura.planning.auto;

import apertura.planning.aperture.ShapePrice;
import apertura.planning.aperture.WeightedAperture;
import apertura.planning.corrective.PlanMoves;
import apertura.planning.corrective.SearchBranch;
import apertura.planning.corrective.SizeLimit;
import apertura.planning.corrective.WorkingPlan;
import apertura.planning.goals.FullDoseCheck;
import apertura.planning.objective.PenaltyWeights;
import apertura.planning.problem.PlanningProblem;
import apertura.planning.run.RunLog;
import apertura.planning.sample.SampledProblem;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The automatic planner's best plan so far, and the trials that compete to replace it. A stage runs a fixed number of
 * seeded trials, so threads change only how long it takes.
 */
final class PlanSearch {
    /** How many trials most stages run side by side. */
    static final int TRIALS = 2;

    private static final int DEFAULT_APERTURES = 100;

    private final PlanningProblem problem;
    private final RunLog log;
    private final PlanMoves moves;
    private final int maxApertures;
    private final int maxIterations;
    private long seed;
    private WorkingPlan working;
    private @Nullable FullDoseCheck best;

    PlanSearch(PlanningProblem problem, RunLog log) {
        this.problem = problem;
        this.log = log;
        moves = new PlanMoves(problem);
        maxApertures = Objects.requireNonNullElse(
                problem.settings().maxApertures(),
                Math.max(DEFAULT_APERTURES, problem.candidates().required().size()));
        maxIterations = Objects.requireNonNullElse(problem.settings().iterations(), Integer.MAX_VALUE);
        List<WeightedAperture> start = new ArrayList<>(problem.limits().deliverable(problem.start(maxApertures)));
        boolean fresh = start.isEmpty();
        for (int beam : problem.candidates().required()) {
            if (start.stream().noneMatch(s -> s.beam() == beam)) {
                start.add(new WeightedAperture(
                        beam,
                        problem.candidates().openField(beam),
                        problem.limits().requiredWeight()));
            }
        }
        if (fresh) {
            log.prepare(moves.shortlist(), problem.model()::matrix);
        }
        best = fresh ? null : problem.judge(start);
        SampledProblem model = best == null ? problem.model() : problem.model().calibrated(best, true);
        working = new WorkingPlan(
                model,
                start,
                PenaltyWeights.initial(model.sampledGoals(), problem.scales().topGy()),
                ShapePrice.NONE);
    }

    PlanMoves moves() {
        return moves;
    }

    int maxApertures() {
        return maxApertures;
    }

    /** The best plan as a working plan, to start trials from. */
    WorkingPlan working() {
        return working;
    }

    /** Null until some plan has been judged on every voxel. */
    @Nullable
    FullDoseCheck best() {
        return best;
    }

    double miss() {
        return best == null ? Double.POSITIVE_INFINITY : best.miss();
    }

    boolean met() {
        return miss() == 0;
    }

    boolean goesOn() {
        return log.iterations() < maxIterations && !log.stopRequested();
    }

    /** Gives each trial a copy of the working plan and its own number, and returns them when all are done. */
    List<SearchBranch> trials(String phase, int count, WorkingPlan from, ObjIntConsumer<SearchBranch> work) {
        long firstSeed = seed;
        seed += count;
        int roundsLeft = maxIterations - log.iterations();
        return problem.workers().map(count, t -> {
            SearchBranch trial = new SearchBranch(
                    problem, log, moves, moves, from, firstSeed + t, t == 0 ? phase : null, roundsLeft);
            work.accept(trial, t);
            return trial;
        });
    }

    /** A trial that judges the working plan on every voxel and mends it within the room. */
    SearchBranch check(WorkingPlan candidate, SizeLimit room, double enough) {
        return trials("Checking every voxel", 1, candidate, (trial, t) -> trial.verify(room, enough))
                .get(0);
    }

    /**
     * Takes the smallest of the trials whose check misses at most {@code enough}, or else the one that misses least if
     * it beats the best plan. Says whether it took one.
     */
    boolean adopt(List<SearchBranch> trials, double enough) {
        Optional<SearchBranch> winner = trials.stream()
                .filter(t ->
                        t.fullCheck() != null && t.working().size() > 0 && (missOf(t) <= enough || missOf(t) < miss()))
                .min(Comparator.<SearchBranch>comparingDouble(t -> Math.max(enough, missOf(t)))
                        .thenComparingInt(t -> t.working().beams().size())
                        .thenComparingInt(t -> t.working().size()));
        winner.ifPresent(trial -> {
            best = trial.fullCheck();
            working = trial.working();
        });
        return winner.isPresent();
    }

    private static double missOf(SearchBranch trial) {
        return Objects.requireNonNull(trial.fullCheck()).miss();
    }
}
