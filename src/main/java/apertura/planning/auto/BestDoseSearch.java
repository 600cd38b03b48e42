package apertura.planning.auto;

import apertura.model.Settings;
import apertura.planning.aperture.CandidateBeams;
import apertura.planning.aperture.ShapePrice;
import apertura.planning.aperture.WeightedAperture;
import apertura.planning.corrective.BestDose;
import apertura.planning.corrective.SearchBranch;
import apertura.planning.corrective.SizeLimit;
import apertura.planning.corrective.WorkingPlan;
import apertura.planning.goals.FullDoseCheck;
import apertura.planning.problem.PlanningProblem;
import apertura.planning.run.AutoFigures;
import apertura.planning.run.RunLog;
import apertura.planning.sample.ClinicalStyle;
import apertura.planning.sample.SampledProblem;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Seeks the best dose that meets the goals: chooses angles and a free fluence on them, fits apertures to it, and corrects
 * those against the true cost. The dose aim gives way where that lets a goal be met.
 */
final class BestDoseSearch {

    /** An aperture pays if it takes this share off the cost. */
    private static final double APERTURE_WORTH = 0.04;

    private static final double MOST_COST_IN_AIMS = 2;
    private static final int ROUGH_ROUNDS = 3;
    private static final int FLUENCE_ROUNDS = 14;
    private static final int RESTART_ROUNDS = 8;

    private final PlanningProblem problem;
    private final RunLog log;
    private final BestDose stages;
    private final ShapePrice price;
    private final SizeLimit limit;
    private final double topGy;

    BestDoseSearch(PlanningProblem problem, RunLog log, BestDose stages) {
        this.problem = problem;
        this.log = log;
        this.stages = stages;
        price = stages.shapePrice();
        topGy = problem.scales().topGy();
        CandidateBeams candidates = problem.candidates();
        Settings settings = problem.settings();
        int required = candidates.required().size();
        int apertures = Objects.requireNonNullElse(
                settings.maxApertures(), Math.max(ClinicalStyle.of(settings).segments(), required));
        int angles = Math.min(
                candidates.size(),
                Objects.requireNonNullElse(
                        settings.maxAngles(), ClinicalStyle.of(settings).beams()));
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
        FreeFluence rough = new AngleChoice(problem, log, stages.firstPenaltyWeights(), price, this::show)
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
        FreeFluence fluence = FreeFluence.from(problem, model, stages.firstPenaltyWeights(), price, start.segments());
        improve(fluence, RESTART_ROUNDS);
        List<WeightedAperture> apertures = sequenced(fluence);
        return finished(new WorkingPlan(
                model, apertures.isEmpty() ? start.segments() : apertures, fluence.penaltyWeights(), price));
    }

    /** Goals that conflict leave a cost which no aperture can remove, and which must not make them all look useless. */
    private List<WeightedAperture> sequenced(FreeFluence fluence) {
        double cost = Math.min(
                fluence.cost(),
                MOST_COST_IN_AIMS * fluence.model().normalTissue().value(fluence.dose()));
        return Sequencing.fitted(problem, log, fluence, price, limit.apertures(), APERTURE_WORTH * cost);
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

    private SearchBranch finished(WorkingPlan fitted) {
        return stages.finished(fitted, stages.moves(), limit.apertures());
    }
}
