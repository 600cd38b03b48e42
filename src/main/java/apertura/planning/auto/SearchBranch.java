package apertura.planning.auto;

import apertura.planning.problem.FullDoseCheck;
import apertura.planning.problem.PlanningProblem;
import apertura.planning.problem.SampledProblem;
import apertura.planning.run.AutoFigures;
import apertura.planning.run.RunLog;
import java.util.Random;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** One line of the automatic planner's search: column generation with corrective steps, on a draft of its own. */
final class SearchBranch {
    /** A number of rounds so large that stalling ends {@link #settle} first. */
    static final int UNTIL_STALLED = 200;

    /** The pressure stays put while a new plan has too few apertures for its misses to mean anything. */
    private static final int APERTURES_BEFORE_ADAPTING = 9;

    /** Six rounds without progress, or up to four times as many while apertures or pressure are being added. */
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
    private final Random random;
    private final @Nullable String phase;
    private WorkingPlan draft;
    private int roundsLeft;
    private @Nullable FullDoseCheck verdict;

    /** Only the trial that is given a phase reports, so the history is the same on any number of threads. */
    SearchBranch(
            PlanningProblem problem,
            RunLog log,
            PlanMoves moves,
            WorkingPlan from,
            long seed,
            @Nullable String phase,
            int roundsLeft) {
        this.problem = problem;
        this.log = log;
        this.moves = moves;
        this.phase = phase;
        this.roundsLeft = roundsLeft;
        draft = new WorkingPlan(from);
        random = new Random(new SplittableRandom(seed).nextLong());
    }

    WorkingPlan draft() {
        return draft;
    }

    Random random() {
        return random;
    }

    /** From the last {@link #verify}, if the draft has not changed since. */
    @Nullable
    FullDoseCheck verdict() {
        return verdict;
    }

    double miss() {
        return draft.miss();
    }

    private boolean goesOn() {
        return roundsLeft > 0 && !log.stopRequested();
    }

    /** Opens angles until there are so many. */
    void openAngles(SizeLimit room, int firstRank) {
        for (int rank = firstRank;
                draft.beams().size() < room.angles() && draft.size() < room.apertures() && goesOn();
                rank = 0) {
            int before = draft.beams().size();
            draft.refresh();
            moves.addAngle(draft, rank);
            moves.weigh(draft);
            endRound();
            if (draft.beams().size() <= before) {
                break;
            }
        }
        draft.refresh();
    }

    /**
     * One round: a new angle or aperture if there is room, then the corrective steps. Says whether it added one.
     *
     * @param first no round comes just before, so the weights may not fit the apertures
     */
    private boolean round(SizeLimit room, boolean adapt, boolean first) {
        verdict = null;
        int before = draft.size();
        if (before < room.apertures() && !(draft.beams().size() < room.angles() && moves.addAngle(draft, 0))) {
            moves.addAperture(draft);
        }
        if (first || draft.size() > before) {
            moves.weigh(draft);
        }
        moves.correct(draft, random);
        if (adapt && (draft.size() >= APERTURES_BEFORE_ADAPTING || draft.size() <= before)) {
            draft.adapt();
        } else {
            draft.refresh();
        }
        endRound();
        return draft.size() > before;
    }

    private void endRound() {
        roundsLeft--;
        if (phase != null) {
            double objective = draft.pressure().aimWeight() > 0
                    ? AutoFigures.doseCost(
                            draft.model(), draft.dose(), problem.scales().topGy())
                    : Math.min(log.lastObjective(), draft.miss());
            log.report(
                    phase,
                    AutoFigures.of(
                            log.iterations() + 1,
                            objective,
                            draft.missGy(),
                            problem.scales().topGy()),
                    draft.model(),
                    draft::segments,
                    draft.dose());
        }
    }

    /**
     * So many rounds, and then up to {@code more} while the estimated miss exceeds {@code enough}. The draft is then the one
     * with the best dose among those that missed least.
     */
    void polish(SizeLimit room, int count, int more, double enough) {
        WorkingPlan best = null;
        double leastMiss = Double.POSITIVE_INFINITY;
        double leastCost = Double.POSITIVE_INFINITY;
        for (int k = 0; (k < count || (k < count + more && leastMiss > enough)) && goesOn(); k++) {
            round(room, true, k == 0);
            double miss = Math.max(enough, miss());
            double cost = draft.model().aim().value(draft.dose());
            if (miss < leastMiss || (miss == leastMiss && cost < leastCost)) {
                best = new WorkingPlan(draft);
                leastMiss = miss;
                leastCost = cost;
            }
        }
        if (best != null) {
            best.press(draft.pressure());
            draft = best;
        }
    }

    /** So many rounds, without looking at the goals. */
    void rounds(SizeLimit room, int count, boolean adapt) {
        for (int k = 0; k < count && goesOn(); k++) {
            round(room, adapt, k == 0);
        }
    }

    /** Grows the draft beyond its room and cuts it back, which finds better small plans than growing to size. */
    void overgrow(SizeLimit room, int extra, boolean adapt) {
        rounds(
                new SizeLimit(room.angles(), room.apertures() + extra),
                room.apertures() + extra + 2 - draft.size(),
                adapt);
        cutBack(room, adapt);
    }

    /** Removes apertures one by one until the draft fits the room. */
    void cutBack(SizeLimit room, boolean adapt) {
        while (draft.size() > room.apertures()) {
            moves.removeApertures(draft, 1, 0);
            rounds(SizeLimit.of(draft), 2, adapt);
        }
    }

    /** Rounds until the estimated miss is at most {@code enough} or stalls; the draft is then the best one seen. */
    boolean settle(SizeLimit room, int most, double enough) {
        draft.refresh();
        WorkingPlan best = new WorkingPlan(draft);
        double least = miss();
        double[] gaps = new double[most];
        double milestone = Double.POSITIVE_INFINITY;
        for (int k = 0, idle = 0; k < most && idle < PATIENCE && least > enough && goesOn(); k++) {
            boolean added = round(room, true, k == 0);
            idle += most == UNTIL_STALLED && draft.pressure().rising() ? 1 : added ? 2 : 4;
            if (miss() < least || best.size() == 0) {
                least = miss();
                best = new WorkingPlan(draft);
            }
            if (miss() < PROGRESS * milestone) {
                milestone = miss();
                idle = 0;
            }
            gaps[k] = least - enough;
            if (most != UNTIL_STALLED && outOfReach(gaps, k)) {
                break;
            }
        }
        best.press(draft.pressure());
        draft = best;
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

    /** Judges the draft on every voxel; while that shows more than {@code enough}, recalibrates and repairs it. */
    boolean verify(SizeLimit room, double enough) {
        for (int check = 1; ; check++) {
            FullDoseCheck judged = problem.judge(draft.segments());
            verdict = judged;
            if (log.stopRequested()) {
                return false;
            }
            boolean holds = judged.miss() <= enough;
            SampledProblem calibrated = draft.model().calibrated(judged, !holds);
            draft = draft.on(calibrated);
            if (holds || check == CHECKS || !goesOn()) {
                return holds;
            }
            WorkingPlan before = new WorkingPlan(draft);
            boolean mended =
                    settle(SizeLimit.of(draft), REPAIR_ROUNDS / 2, enough) || settle(room, REPAIR_ROUNDS, enough);
            if (!mended && miss() > judged.miss() * PROGRESS) {
                draft = before;
                verdict = judged;
                return false;
            }
        }
    }
}
