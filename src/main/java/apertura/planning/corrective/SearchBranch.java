package apertura.planning.corrective;

import apertura.planning.goals.FullDoseCheck;
import apertura.planning.problem.PlanningProblem;
import apertura.planning.run.AutoFigures;
import apertura.planning.run.RunLog;
import apertura.planning.sample.SampledProblem;
import java.util.Random;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** One line of a search: column generation with corrective steps, on a working plan of its own. */
public final class SearchBranch {
    /** A bound on {@link #settleUntilStalled} that stalling always comes before. */
    private static final int MOST_ROUNDS = 200;

    /** The penalty weights stay put while a new plan has too few apertures for its misses to mean anything. */
    private static final int APERTURES_BEFORE_ADAPTING = 9;

    /** Six rounds without progress, or up to four times as many while apertures or penalty weights are being added. */
    private static final int PATIENCE = 24;

    private static final double PROGRESS = 0.95;
    private static final int PACE_ROUNDS = 4;
    /** As a share of the highest prescription. */
    private static final double WIDE_GAP = 0.02;

    private static final int REPAIR_ROUNDS = 14;

    private static final int CHECKS = 4;

    private final PlanningProblem problem;
    private final RunLog log;
    private final PlanMoves moves;
    private final Pricer pricer;
    private final Random random;
    private final @Nullable String phase;
    private WorkingPlan working;
    private int roundsLeft;
    private @Nullable FullDoseCheck fullCheck;

    /** Only the trial that is given a phase reports, so the history is the same on any number of threads. */
    public SearchBranch(
            PlanningProblem problem,
            RunLog log,
            PlanMoves moves,
            Pricer pricer,
            WorkingPlan from,
            long seed,
            @Nullable String phase,
            int roundsLeft) {
        this.problem = problem;
        this.log = log;
        this.moves = moves;
        this.pricer = pricer;
        this.phase = phase;
        this.roundsLeft = roundsLeft;
        working = new WorkingPlan(from);
        random = new Random(new SplittableRandom(seed).nextLong());
    }

    public WorkingPlan working() {
        return working;
    }

    public Random random() {
        return random;
    }

    /** From the last {@link #verify}, if the working plan has not changed since. */
    public @Nullable FullDoseCheck fullCheck() {
        return fullCheck;
    }

    public double miss() {
        return working.miss();
    }

    private boolean goesOn() {
        return roundsLeft > 0 && !log.stopRequested();
    }

    /** Opens angles until there are so many. */
    public void openAngles(SizeLimit room, int firstRank) {
        for (int rank = firstRank;
                working.beams().size() < room.angles() && working.size() < room.apertures() && goesOn();
                rank = 0) {
            int before = working.beams().size();
            working.refresh();
            moves.addAngle(working, rank);
            moves.weigh(working);
            endRound();
            if (working.beams().size() <= before) {
                break;
            }
        }
        working.refresh();
    }

    /** Rounds until the plan has so many apertures. The penalty weights stay put: raised early, they would lock in poor shapes. */
    public void grow(SizeLimit room, int apertures, int mostRounds) {
        for (int k = 0; k < mostRounds && working.size() < apertures && goesOn(); k++) {
            fullCheck = null;
            pricer.price(working, room);
            moves.weigh(working, 1);
            LeafStep.sweep(working, random);
            moves.weigh(working, 1);
            working.refresh();
            endRound();
        }
    }

    /**
     * One round: a new angle or aperture if there is room, then the corrective steps. Says whether it added one.
     *
     * @param first no round comes just before, so the weights may not fit the apertures
     */
    private boolean round(SizeLimit room, boolean adapt, boolean first) {
        fullCheck = null;
        int before = working.size();
        pricer.price(working, room);
        if (first || working.size() > before) {
            moves.weigh(working);
        }
        moves.correct(working, random);
        if (adapt && (working.size() >= APERTURES_BEFORE_ADAPTING || working.size() <= before)) {
            working.adapt();
        } else {
            working.refresh();
        }
        endRound();
        return working.size() > before;
    }

    private void endRound() {
        roundsLeft--;
        if (phase != null) {
            double objective = working.penaltyWeights().normalTissueWeight() > 0
                    ? AutoFigures.doseCost(
                            working.model(), working.dose(), problem.scales().topGy())
                    : Math.min(log.lastObjective(), working.miss());
            log.report(
                    phase,
                    pricer.figures(AutoFigures.of(
                            log.iterations() + 1,
                            objective,
                            working.missGy(),
                            problem.scales().topGy())),
                    working.model(),
                    working::segments,
                    working.dose());
        }
    }

    /**
     * So many rounds, and then up to {@code more} while the estimated miss exceeds {@code enough}. The working plan is then the one
     * with the best dose among those that missed least.
     */
    public void polish(SizeLimit room, int count, int more, double enough) {
        WorkingPlan best = null;
        double leastMiss = Double.POSITIVE_INFINITY;
        double leastCost = Double.POSITIVE_INFINITY;
        for (int k = 0; (k < count || (k < count + more && leastMiss > enough)) && goesOn(); k++) {
            round(room, true, k == 0);
            double miss = Math.max(enough, miss());
            double cost = working.model().normalTissue().value(working.dose());
            if (miss < leastMiss || (miss == leastMiss && cost < leastCost)) {
                best = new WorkingPlan(working);
                leastMiss = miss;
                leastCost = cost;
            }
        }
        if (best != null) {
            best.usePricesOf(working);
            working = best;
        }
    }

    /** So many rounds, without looking at the goals. */
    public void rounds(SizeLimit room, int count, boolean adapt) {
        for (int k = 0; k < count && goesOn(); k++) {
            round(room, adapt, k == 0);
        }
    }

    /** Grows the working plan beyond its room and cuts it back, which finds better small plans than growing to size. */
    public void overgrow(SizeLimit room, int extra, boolean adapt) {
        rounds(
                new SizeLimit(room.angles(), room.apertures() + extra),
                room.apertures() + extra + 2 - working.size(),
                adapt);
        cutBack(room, adapt);
    }

    /** Removes apertures one by one until the working plan fits the room. */
    public void cutBack(SizeLimit room, boolean adapt) {
        while (working.size() > room.apertures()) {
            moves.removeApertures(working, 1, 0);
            rounds(SizeLimit.of(working), 2, adapt);
        }
    }

    /** As {@link #settle}, for as long as the miss falls or a goal's weight still rises. */
    public boolean settleUntilStalled(SizeLimit room) {
        return settle(room, MOST_ROUNDS, 0, true);
    }

    /** Up to so many rounds, until the estimated miss is at most {@code enough} or stalls. It keeps the best plan seen. */
    public boolean settle(SizeLimit room, int most, double enough) {
        return settle(room, most, enough, false);
    }

    private boolean settle(SizeLimit room, int most, double enough, boolean patient) {
        working.refresh();
        WorkingPlan best = new WorkingPlan(working);
        double least = miss();
        double[] gaps = new double[most];
        double milestone = Double.POSITIVE_INFINITY;
        for (int k = 0, idle = 0; k < most && idle < PATIENCE && least > enough && goesOn(); k++) {
            boolean added = round(room, true, k == 0);
            idle += patient && working.penaltyWeights().rising() ? 1 : added ? 2 : 4;
            if (miss() < least || best.size() == 0) {
                least = miss();
                best = new WorkingPlan(working);
            }
            if (miss() < PROGRESS * milestone) {
                milestone = miss();
                idle = 0;
            }
            gaps[k] = least - enough;
            if (!patient && outOfReach(gaps, k)) {
                break;
            }
        }
        best.usePricesOf(working);
        working = best;
        return least <= enough;
    }

    /** Even twice the recent pace would leave a wide gap after the last round. */
    private boolean outOfReach(double[] gaps, int k) {
        if (k < PACE_ROUNDS + 2) {
            return false;
        }
        double pace = (gaps[k - PACE_ROUNDS] - gaps[k]) / PACE_ROUNDS;
        return gaps[k] - 2 * pace * (gaps.length - 1 - k)
                > WIDE_GAP * problem.scales().topGy();
    }

    /** Judges the working plan on every voxel; while that shows more than {@code enough}, recalibrates and repairs it. */
    public boolean verify(SizeLimit room, double enough) {
        for (int check = 1; ; check++) {
            FullDoseCheck judged = problem.judge(working.segments());
            fullCheck = judged;
            if (log.stopRequested()) {
                return false;
            }
            boolean holds = judged.miss() <= enough;
            SampledProblem calibrated = working.model().calibrated(judged, !holds);
            working = working.on(calibrated);
            if (holds || check == CHECKS || !goesOn()) {
                return holds;
            }
            WorkingPlan before = new WorkingPlan(working);
            boolean mended =
                    settle(SizeLimit.of(working), REPAIR_ROUNDS / 2, enough) || settle(room, REPAIR_ROUNDS, enough);
            if (!mended && miss() > judged.miss() * PROGRESS) {
                working = before;
                fullCheck = judged;
                return false;
            }
        }
    }
}
