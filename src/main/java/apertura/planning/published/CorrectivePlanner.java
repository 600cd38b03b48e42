package apertura.planning.published;

import apertura.model.Settings;
import apertura.planning.aperture.WeightedAperture;
import apertura.planning.corrective.BestDose;
import apertura.planning.corrective.SearchBranch;
import apertura.planning.corrective.SizeLimit;
import apertura.planning.corrective.WorkingPlan;
import apertura.planning.goals.FullDoseCheck;
import apertura.planning.problem.PlanningProblem;
import apertura.planning.run.Outcome;
import apertura.planning.run.RunLog;
import java.util.List;
import java.util.Objects;

/**
 * Runs a published method with corrective steps. The method's pricing opens angles on a thin sample of the voxels, and then
 * adds apertures on a focused one. Between two calls the weights are refitted and the leaves move.
 */
final class CorrectivePlanner {
    /** Angles open among this many spread beams. */
    private static final int SHORTLIST = 24;
    /** The most angles without a limit of the user's: with no Φ stated, and with one. */
    private static final int USUAL_ANGLES = 12;

    private static final int MOST_ANGLES = 16;
    /** An angle with fewer can hardly modulate. */
    private static final int APERTURES_PER_ANGLE = 3;
    /** The shares of the apertures that are found while angles open and close, and before any is needed for a missed goal. */
    private static final double SURVEY_SHARE = 0.6;

    private static final double GROWTH_SHARE = 0.9;
    /** Some apertures are dropped again, so a stage is allowed this many pricing calls for each. */
    private static final double CALLS_PER_APERTURE = 1.4;
    /** A run of a stated length gives this share of it to growth. */
    private static final double GROWTH_CALLS = 0.75;

    private final PlanningProblem problem;
    private final RunLog log;
    private final PublishedMethod method;
    private final BestDose stages;
    private final SizeLimit room;
    private final int growthCalls;
    private final MethodPricer pricer;

    CorrectivePlanner(PlanningProblem problem, RunLog log, PublishedMethod method) {
        this.problem = problem;
        this.log = log;
        this.method = method;
        stages = new BestDose(problem, log);
        Settings settings = problem.settings();
        int required = problem.candidates().required().size();
        int apertures = Objects.requireNonNullElse(
                settings.maxApertures(), Math.max(PublishedPlanner.DEFAULT_APERTURES, required));
        int angles =
                Objects.requireNonNullElse(settings.maxAngles(), settings.phi() == null ? USUAL_ANGLES : MOST_ANGLES);
        room = new SizeLimit(
                Math.min(
                        problem.limits().maxAngles(),
                        Math.max(required, Math.min(angles, 1 + apertures / APERTURES_PER_ANGLE))),
                apertures);
        growthCalls =
                (int) Math.ceil(Math.min(CALLS_PER_APERTURE * room.apertures(), GROWTH_CALLS * log.iterationsLeft()));
        pricer = new MethodPricer(problem, stages.moves(), method, room.apertures(), growthCalls);
    }

    Outcome plan() {
        List<WeightedAperture> start = problem.limits().deliverable(problem.start(room.apertures()));
        WorkingPlan rough =
                withAngles(new WorkingPlan(problem.model(), start, stages.firstPenaltyWeights(), stages.shapePrice()));
        if (rough.size() == 0) {
            throw log.nothingFound();
        }
        FullDoseCheck first = problem.judge(rough.segments());
        double phi = problem.settings().effectivePhi();
        if (log.stopRequested()) {
            return stages.outcome(first, phi);
        }
        SearchBranch growth = stages.branch(
                method.phase(),
                pricer,
                new WorkingPlan(
                        problem.focusedOn(first.dose()).calibrated(first, false),
                        rough.segments(),
                        rough.penaltyWeights(),
                        stages.shapePrice()));
        growth.grow(room, share(GROWTH_SHARE), growthCalls - log.iterations());
        SearchBranch best = stages.finished(growth.working(), pricer, room.apertures());
        return stages.outcome(
                problem.settings().iterations() == null ? BestDose.checkOf(best) : afterAllIterations(best), phi);
    }

    private int share(double ofApertures) {
        return Math.max(problem.candidates().required().size(), (int) Math.ceil(ofApertures * room.apertures()));
    }

    private WorkingPlan withAngles(WorkingPlan start) {
        int apertures =
                Math.max(share(SURVEY_SHARE), Math.min(room.apertures(), Math.min(room.angles(), USUAL_ANGLES)));
        if (start.size() >= apertures
                && start.beams().containsAll(problem.candidates().required())) {
            return start;
        }
        List<Integer> shortlist = problem.candidates().spread(SHORTLIST);
        log.prepare(shortlist, problem.model()::matrix);
        pricer.openAnglesAmong(shortlist);
        int calls = (int) Math.ceil(growthCalls * SURVEY_SHARE / GROWTH_SHARE);
        PublishedMethod leading = new LcgMethod();
        pricer.use(leading);
        SearchBranch lead = stages.branch(leading.phase(), pricer, start);
        lead.grow(room, apertures, (int) (method.firstPhase() * calls));
        pricer.use(method);
        SearchBranch own = stages.branch(method.phase(), pricer, lead.working());
        own.grow(room, Math.max(apertures, start.size() + 1), calls - log.iterations());
        pricer.openAnglesAmong(List.of());
        return own.working();
    }

    /** A published method does exactly the iterations that are asked for. */
    private FullDoseCheck afterAllIterations(SearchBranch finished) {
        FullDoseCheck before = BestDose.checkOf(finished);
        if (log.iterationsLeft() <= 0) {
            return before;
        }
        SearchBranch rest = stages.branch(method.phase(), pricer, finished.working());
        rest.polish(room, log.iterationsLeft(), 0, 0);
        FullDoseCheck after = problem.judge(rest.working().segments());
        return after.miss() <= before.miss() ? after : before;
    }
}
