package apertura.planning.auto;

import apertura.model.Settings;
import apertura.planning.corrective.PlanMoves;
import apertura.planning.corrective.SearchBranch;
import apertura.planning.corrective.SizeLimit;
import apertura.planning.corrective.WorkingPlan;
import apertura.planning.goals.SampledGoal;
import apertura.planning.objective.PenaltyWeights;
import apertura.planning.problem.PlanningProblem;
import apertura.planning.run.RunLog;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The automatic planner's stages that work towards meeting the goals. */
final class ApertureGeneration {

    /** A Φ that the planner chooses starts one step below the default, at five angles, and rises by steps. */
    private static final double PHI_STEP = 4;

    private static final int APERTURES_PER_ANGLE = 12;
    private static final int VARIANTS = 4;
    private static final int GENERATIONS = 40;
    private static final int ROUNDS_PER_GENERATION = 8;
    /** Divided by the number of angles, the generations without progress: few angles are worth a longer search. */
    private static final int PATIENCE = 20;
    /** Divided by the square of the number of angles, how often to start afresh. */
    private static final int RESTARTS = 80;

    private static final int MOST_RESTARTS = 8;
    private static final int EXTRA_ANGLES = 3;
    /** The share of its pull that each trial leaves a conceded goal. */
    private static final double[] CONCESSIONS = {0.3, 0.05};

    private final PlanningProblem problem;
    private final RunLog log;
    private final PlanSearch search;
    private double phi;

    ApertureGeneration(PlanningProblem problem, RunLog log, PlanSearch search) {
        this.problem = problem;
        this.log = log;
        this.search = search;
        phi = followsAngleLimit()
                ? AngleBudget.phiFor(problem.limits().maxAngles())
                : Objects.requireNonNullElse(problem.settings().phi(), Settings.DEFAULT_PHI / PHI_STEP);
    }

    private boolean followsAngleLimit() {
        return problem.settings().phi() == null && problem.settings().maxAngles() != null;
    }

    double phi() {
        return phi;
    }

    int anglesBought() {
        return AngleBudget.angles(phi);
    }

    private SizeLimit room() {
        int limit = search.maxApertures();
        int wanted = followsAngleLimit()
                ? problem.limits().maxAngles()
                : Math.min(problem.limits().maxAngles(), anglesBought());
        // An angle with a single aperture cannot modulate, so a tight aperture limit is spent on fewer angles.
        int angles = Math.max(
                Math.min(wanted, 1 + limit / 3), search.working().beams().size());
        int usual = Math.max(search.working().size(), APERTURES_PER_ANGLE * angles);
        return new SizeLimit(angles, problem.settings().maxApertures() != null ? limit : Math.min(limit, usual));
    }

    /** Mends an earlier plan on its own angles: one trial at its size, the other with a quarter more apertures. */
    void repair() {
        SizeLimit size = SizeLimit.of(search.working());
        search.adopt(
                search.trials("Adapting the plan", PlanSearch.TRIALS, search.working(), (trial, t) -> {
                    SizeLimit room = size.plusApertures(t * (2 + size.apertures() / 4), search.maxApertures());
                    trial.settleUntilStalled(room);
                    trial.verify(room, 0);
                }),
                0);
    }

    /** Where the planner chooses Φ, it raises Φ for as long as more angles take a fifth off the miss. */
    void grow() {
        boolean chosen = problem.settings().phi() == null && problem.settings().maxAngles() == null;
        double before = Double.POSITIVE_INFINITY;
        while (search.goesOn()) {
            SizeLimit room = room();
            search.adopt(search.trials("Adding apertures", 1, search.working(), (trial, t) -> fill(trial, room)), 0);
            if (search.met()
                    || search.miss() > 0.8 * before
                    || !chosen
                    || phi == 1
                    || room.angles() == problem.limits().maxAngles()
                    || !search.goesOn()) {
                return;
            }
            before = search.miss();
            phi = Math.min(1, PHI_STEP * phi);
        }
    }

    private void fill(SearchBranch trial, SizeLimit room) {
        trial.openAngles(room, 0);
        if (!trial.settleUntilStalled(room)
                && problem.settings().maxApertures() != null
                && trial.working().size() == room.apertures()) {
            trial.overgrow(room, 2 + room.apertures() / 3, true);
            trial.settleUntilStalled(room);
        }
        trial.verify(room, 0);
    }

    /** A few angles must be the right ones, and the first ones opened seldom are. Starts afresh from a wider set. */
    void restart() {
        SizeLimit room = room();
        int attempts = Math.min(MOST_RESTARTS, RESTARTS / (room.angles() * room.angles()));
        for (int attempt = 0; attempt < attempts && !search.met() && search.goesOn(); attempt++) {
            search.adopt(
                    search.trials(
                            "Choosing angles afresh",
                            PlanSearch.TRIALS,
                            search.working(),
                            (trial, t) -> narrow(trial, room)),
                    0);
        }
    }

    /** Plans on a few angles too many, then drops the lightest one at a time. */
    private void narrow(SearchBranch trial, SizeLimit room) {
        PlanMoves moves = search.moves();
        moves.spareBeams(trial.working()).forEach(beam -> moves.removeBeam(trial.working(), beam));
        trial.working()
                .use(PenaltyWeights.initial(
                        trial.working().model().sampledGoals(), problem.scales().topGy()));
        int angles = room.angles() + EXTRA_ANGLES;
        int apertures = Math.max(room.apertures(), 3 * angles);
        trial.openAngles(
                new SizeLimit(angles, apertures),
                trial.random().nextInt(moves.shortlist().size()));
        trial.settle(new SizeLimit(angles, apertures), 2 * ROUNDS_PER_GENERATION, 0);
        while (trial.working().beams().size() > room.angles()) {
            moves.removeBeam(trial.working(), moves.spareBeams(trial.working()).get(0));
            trial.settle(new SizeLimit(trial.working().beams().size(), apertures), ROUNDS_PER_GENERATION, 0);
        }
        trial.cutBack(room, true);
        trial.settleUntilStalled(room);
        if (trial.miss() < search.miss() && !log.stopRequested()) {
            trial.verify(room, 0);
        }
    }

    /** Turns and replaces beams and apertures, going on from whichever variant has the least penalty. */
    void explore() {
        WorkingPlan current = search.working();
        double milestone = search.miss();
        int idle = 0;
        for (int generation = 0;
                generation < GENERATIONS && idle * current.beams().size() < PATIENCE;
                generation++) {
            if (search.met() || !search.goesOn() || current.size() == 0) {
                return;
            }
            SizeLimit room = room();
            List<SearchBranch> settled =
                    search.trials("Trying other angles", 1, cheapestVariant(current, room), (trial, t) -> {
                        trial.settle(room, ROUNDS_PER_GENERATION, 0);
                        if (trial.miss() < search.miss()) {
                            trial.verify(room, 0);
                        }
                    });
            current = settled.get(0).working();
            search.adopt(settled, 0);
            idle = search.miss() < 0.9 * milestone ? 0 : idle + 1;
            milestone = idle == 0 ? search.miss() : milestone;
        }
    }

    /** The penalty weights stay as they are, so that the variants' costs compare. */
    private WorkingPlan cheapestVariant(WorkingPlan from, SizeLimit room) {
        SizeLimit size = new SizeLimit(room.angles(), from.size());
        List<SearchBranch> variants = search.trials("Trying other angles", VARIANTS, from, (trial, t) -> {
            if (t > 0) {
                search.moves().shake(trial.working(), t, trial.random());
                trial.openAngles(size, trial.random().nextInt(4));
            }
            trial.overgrow(size, t > 0 ? 2 : 2 + trial.random().nextInt(3), false);
            trial.rounds(size, 2, false);
        });
        return Stream.concat(Stream.of(from), variants.stream().map(SearchBranch::working))
                .min(Comparator.comparingDouble(WorkingPlan::cost))
                .orElseThrow();
    }

    /** Where several goals are missed, easing off the worst of them may let the others be met. */
    void concede() {
        double[] missGy = search.working().missGy();
        List<SampledGoal> sampledGoals = search.working().model().sampledGoals();
        List<Integer> missed = IntStream.range(0, missGy.length)
                .filter(g -> missGy[g] > 0 && problem.structureGoals().get(g).stated())
                .boxed()
                .sorted(Comparator.comparingDouble(
                        g -> -missGy[g] / sampledGoals.get(g).importance()))
                .toList();
        if (missed.size() > 1 && search.goesOn()) {
            SizeLimit room = room();
            search.adopt(
                    search.trials("Resolving conflicts", CONCESSIONS.length, search.working(), (trial, t) -> {
                        trial.working().use(trial.working().penaltyWeights().conceding(missed.get(0), CONCESSIONS[t]));
                        trial.settleUntilStalled(room);
                        trial.verify(room, 0);
                    }),
                    0);
        }
    }
}
