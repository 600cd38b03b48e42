package apertura.planning.corrective;

import apertura.planning.aperture.CandidateBeams;
import apertura.planning.aperture.ShapePrice;
import apertura.planning.goals.FullDoseCheck;
import apertura.planning.goals.JudgedPlan;
import apertura.planning.objective.PenaltyWeights;
import apertura.planning.problem.PlanningProblem;
import apertura.planning.run.Outcome;
import apertura.planning.run.RunLog;
import apertura.planning.sample.ClinicalStyle;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What every search for the best dose shares: its prices, and the stages that turn rough apertures into a checked plan. */
public final class BestDose {

    private static final int POLISH_ROUNDS = 10;
    private static final int CONCESSIONS = 3;

    private final PlanningProblem problem;
    private final RunLog log;
    private final PlanMoves moves;
    private final ShapePrice price;
    private final List<SearchBranch> results = new ArrayList<>();

    public BestDose(PlanningProblem problem, RunLog log) {
        this.problem = problem;
        this.log = log;
        moves = new PlanMoves(problem);
        CandidateBeams candidates = problem.candidates();
        double topGy = problem.scales().topGy();
        double outlineMm = new ShapePrice(1).of(candidates.get(0), candidates.openField(0));
        price = new ShapePrice(
                ClinicalStyle.of(problem.settings()).edgePrice()
                        * topGy
                        * topGy
                        / problem.scales().openFieldWeight()
                        / outlineMm,
                candidates.get(0).simplicity().mostEdgePerMm());
    }

    public PlanMoves moves() {
        return moves;
    }

    public ShapePrice shapePrice() {
        return price;
    }

    public PenaltyWeights firstPenaltyWeights() {
        return PenaltyWeights.initial(
                        problem.model().sampledGoals(), problem.scales().topGy())
                .withNormalTissue(1);
    }

    /** A search from this plan, for as many iterations as the run has left. */
    public SearchBranch branch(String phase, Pricer pricer, WorkingPlan from) {
        return new SearchBranch(problem, log, moves, pricer, from, log.iterations(), phase, log.iterationsLeft());
    }

    /** Polishes the plan on its angles and checks it. Missed goals get up to so many apertures. Then normal tissue gives way, and last of all one goal to another. */
    public SearchBranch finished(WorkingPlan rough, Pricer pricer, int mostApertures) {
        SizeLimit size = SizeLimit.of(rough);
        SearchBranch best = branch("Moving leaves", pricer, rough);
        moves.weigh(best.working());
        best.polish(size, POLISH_ROUNDS, 2 * POLISH_ROUNDS, 0);
        SizeLimit room = new SizeLimit(size.angles(), mostApertures);
        best.verify(room, 0);
        for (double weight : PenaltyWeights.YIELDING) {
            if (!hasGoalToWin(best) || log.iterationsLeft() <= 0) {
                break;
            }
            SearchBranch next = branch("Pressing missed goals", pricer, best.working());
            next.working()
                    .use(next.working()
                            .penaltyWeights()
                            .yielding(
                                    weight,
                                    next.working().model(),
                                    next.working().missGy()));
            next.settle(room, 3 * POLISH_ROUNDS, 0);
            if (next.miss() < checkOf(best).miss()) {
                next.verify(room, 0);
                best = problem.meetsMore(checkOf(next), checkOf(best)) ? next : best;
            }
        }
        for (int k = 0; k < CONCESSIONS && log.iterationsLeft() > 0; k++) {
            WorkingPlan working = best.working();
            PenaltyWeights conceding = working.penaltyWeights()
                    .givingWay(working.model(), problem.missGy(checkOf(best)))
                    .orElse(null);
            if (conceding == null) {
                break;
            }
            SearchBranch next = branch("Resolving conflicts", pricer, working);
            next.working().use(conceding);
            next.rounds(room, POLISH_ROUNDS, true);
            next.verify(room, 0);
            if (!problem.keepsOrderBetter(checkOf(next), checkOf(best))) {
                break;
            }
            best = next;
        }
        results.add(best);
        return best;
    }

    private boolean hasGoalToWin(SearchBranch branch) {
        double[] missGy = problem.missGy(checkOf(branch));
        return IntStream.range(0, missGy.length)
                .anyMatch(g -> missGy[g] > 0
                        && !branch.working()
                                .penaltyWeights()
                                .isLost(problem.structureGoals().get(g).goal(), missGy[g]));
    }

    /** Of a branch that has just been verified. */
    public static FullDoseCheck checkOf(SearchBranch branch) {
        return Objects.requireNonNull(branch.fullCheck());
    }

    /** The run's result. If a {@link #finished} plan is on the engine's beams, its leaves are first freed from the beamlets' edges. */
    public Outcome outcome(@Nullable FullDoseCheck best, double phi) {
        if (best == null || best.segments().isEmpty()) {
            throw log.nothingFound();
        }
        return results.stream()
                .filter(branch -> problem.isComputed() && best.equals(branch.fullCheck()))
                .findFirst()
                .map(branch -> new LeafFinish(problem, log, branch.working())
                        .from(new JudgedPlan(problem.toPlan(best.segments()), best)))
                .map(finished -> Outcome.ofFinished(problem, log, finished, best.segments(), phi))
                .orElseGet(() -> Outcome.of(problem, log, best, log.stopReason(best), phi));
    }
}
