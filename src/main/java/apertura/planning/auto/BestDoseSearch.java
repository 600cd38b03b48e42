package apertura.planning.auto;

import apertura.model.Settings;
import apertura.planning.aperture.CandidateBeams;
import apertura.planning.aperture.ShapePrice;
import apertura.planning.aperture.WeightedAperture;
import apertura.planning.corrective.PlanMoves;
import apertura.planning.corrective.SearchBranch;
import apertura.planning.corrective.SizeLimit;
import apertura.planning.corrective.WorkingPlan;
import apertura.planning.goals.FullDoseCheck;
import apertura.planning.objective.PenaltyWeights;
import apertura.planning.problem.PlanningProblem;
import apertura.planning.run.AutoFigures;
import apertura.planning.run.RunLog;
import apertura.planning.sample.ClinicalStyle;
import apertura.planning.sample.SampledProblem;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Seeks the best dose that meets the goals: chooses angles and a free fluence on them, fits apertures to it, and corrects
 * those against the true cost. The dose aim gives way where that lets a goal be met.
 */
final class BestDoseSearch {

    /** The outline of an open field at its usual weight costs this share of the squared prescription. */
    private static final double EDGE_PRICE = 7e-4;

    /** A cm² in a small opening costs as much as this length of outline. */
    private static final double SMALL_AS_MM = 600;

    /** An aperture pays if it takes this share off the cost. */
    private static final double APERTURE_WORTH = 0.04;

    private static final double MOST_COST_IN_AIMS = 2;
    private static final int ROUGH_ROUNDS = 3;
    private static final int FLUENCE_ROUNDS = 14;
    private static final int RESTART_ROUNDS = 8;
    private static final int POLISH_ROUNDS = 10;

    private final PlanningProblem problem;
    private final RunLog log;
    private final PlanMoves moves;
    private final ShapePrice price;
    private final SizeLimit limit;
    private final double topGy;
    private final List<SearchBranch> results = new ArrayList<>();

    BestDoseSearch(PlanningProblem problem, RunLog log) {
        this.problem = problem;
        this.log = log;
        moves = new PlanMoves(problem);
        topGy = problem.scales().topGy();
        CandidateBeams candidates = problem.candidates();
        Settings settings = problem.settings();
        double outlineMm = new ShapePrice(1, 0).of(candidates.get(0), candidates.openField(0));
        double perEdgeMm = EDGE_PRICE * topGy * topGy / problem.scales().openFieldWeight() / outlineMm;
        price = new ShapePrice(perEdgeMm, SMALL_AS_MM * perEdgeMm);
        int required = candidates.required().size();
        int apertures =
                Objects.requireNonNullElse(settings.maxApertures(), Math.max(ClinicalStyle.USUAL.segments(), required));
        int angles = Math.min(
                candidates.size(), Objects.requireNonNullElse(settings.maxAngles(), ClinicalStyle.USUAL.beams()));
        Double phi = settings.phi();
        // An angle with one or two apertures can hardly modulate, so a tight aperture limit is spent on fewer angles.
        angles = Math.min(Math.min(angles, 1 + apertures / 3), phi == null ? angles : AngleBudget.angles(phi));
        limit = new SizeLimit(Math.max(angles, required), apertures);
    }

    SizeLimit limit() {
        return limit;
    }

    /** Null if no aperture is better than none. */
    @Nullable
    SearchBranch afresh() {
        FreeFluence rough = new AngleChoice(problem, log, firstPenaltyWeights(), price, this::show)
                .choose(limit.angles(), problem.settings().phi() == null);

        improve(rough, ROUGH_ROUNDS);
        FreeFluence fluence = log.iterationsLeft() > 0 ? rough.focused() : rough;

        improve(fluence, FLUENCE_ROUNDS);
        List<WeightedAperture> apertures = sequenced(fluence);

        return apertures.isEmpty()
                ? null
                : finished(new WorkingPlan(fluence.model(), apertures, fluence.penaltyWeights(), price));
    }

    /** Goes on from a plan, on its angles. Free fluence first finds how hard each goal must be pressed. */
    SearchBranch from(FullDoseCheck start) {
        SampledProblem model = problem.focusedOn(start.dose()).calibrated(start, false);
        FreeFluence fluence = FreeFluence.from(problem, model, firstPenaltyWeights(), price, start.segments());
        improve(fluence, RESTART_ROUNDS);
        List<WeightedAperture> apertures = sequenced(fluence);
        return finished(new WorkingPlan(
                model, apertures.isEmpty() ? start.segments() : apertures, fluence.penaltyWeights(), price));
    }

    /** Null if the plan is not one of this search's. */
    @Nullable
    WorkingPlan workingPlanOf(FullDoseCheck fullCheck) {
        return results.stream()
                .filter(branch -> fullCheck.equals(branch.fullCheck()))
                .map(SearchBranch::working)
                .findFirst()
                .orElse(null);
    }

    /** Goals that conflict leave a cost which no aperture can remove, and which must not make them all look useless. */
    private List<WeightedAperture> sequenced(FreeFluence fluence) {
        double cost = Math.min(
                fluence.cost(),
                MOST_COST_IN_AIMS * fluence.model().normalTissue().value(fluence.dose()));
        return Sequencing.fitted(problem, log, fluence, price, limit.apertures(), APERTURE_WORTH * cost);
    }

    private PenaltyWeights firstPenaltyWeights() {
        return PenaltyWeights.initial(problem.model().sampledGoals(), topGy).withNormalTissue(1);
    }

    private void improve(FreeFluence fluence, int rounds) {
        for (int k = 0; k < rounds && log.iterationsLeft() > 0; k++) {
            fluence.round(true);
            show("Shaping the dose", fluence);
        }
    }

    private void show(String phase, FreeFluence fluence) {
        log.report(
                phase,
                AutoFigures.of(
                        log.iterations() + 1,
                        AutoFigures.doseCost(fluence.model(), fluence.dose(), topGy),
                        fluence.missGy(),
                        topGy),
                fluence.model(),
                () -> Sequencing.sketch(problem, fluence),
                fluence.dose());
    }

    private SearchBranch branch(String phase, WorkingPlan from) {
        return new SearchBranch(problem, log, moves, from, log.iterations(), phase, log.iterationsLeft());
    }

    private SearchBranch finished(WorkingPlan fitted) {
        SizeLimit size = SizeLimit.of(fitted);
        SearchBranch best = branch("Moving leaves", fitted);
        moves.weigh(best.working());
        best.polish(size, POLISH_ROUNDS, 2 * POLISH_ROUNDS, 0);

        SizeLimit room = new SizeLimit(size.angles(), limit.apertures());
        best.verify(room, 0);

        for (double weight : PenaltyWeights.YIELDING) {
            if (missOf(best) == 0 || log.iterationsLeft() <= 0) {
                break;
            }
            SearchBranch next = branch("Pressing missed goals", best.working());
            next.working().use(next.working().penaltyWeights().withNormalTissue(weight));
            next.settle(room, 3 * POLISH_ROUNDS, 0);
            if (next.miss() < missOf(best)) {
                next.verify(room, 0);
                best = problem.meetsMore(fullCheckOf(next), fullCheckOf(best)) ? next : best;
            }
        }
        results.add(best);
        return best;
    }

    private static double missOf(SearchBranch branch) {
        return fullCheckOf(branch).miss();
    }

    private static FullDoseCheck fullCheckOf(SearchBranch branch) {
        return Objects.requireNonNull(branch.fullCheck());
    }
}
