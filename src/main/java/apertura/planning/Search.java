package apertura.planning;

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
final class Search {
    /** How many trials most stages run side by side. */
    static final int TRIALS = 2;

    private static final int DEFAULT_APERTURES = 100;

    private final Run run;
    private final Moves moves;
    private final int maxApertures;
    private final int maxIterations;
    private long seed;
    private Draft draft;
    private @Nullable Verdict best;

    Search(Run run) {
        this.run = run;
        moves = new Moves(run);
        maxApertures = Objects.requireNonNullElse(
                run.settings().maxApertures(),
                Math.max(DEFAULT_APERTURES, run.candidates().required().size()));
        maxIterations = Objects.requireNonNullElse(run.settings().iterations(), Integer.MAX_VALUE);
        List<Segment> start = new ArrayList<>(run.deliverable(run.start(maxApertures)));
        boolean fresh = start.isEmpty();
        for (int beam : run.candidates().required()) {
            if (start.stream().noneMatch(s -> s.beam() == beam)) {
                start.add(new Segment(beam, run.candidates().openField(beam), run.requiredWeight()));
            }
        }
        if (fresh) {
            run.prepare(moves.shortlist(), run.model()::matrix);
        }
        best = fresh ? null : run.judge(start);
        ReducedModel model = best == null ? run.model() : run.model().calibrated(best, true);
        draft = new Draft(model, start, Pressure.initial(model.criteria(), run.topGy()));
    }

    Moves moves() {
        return moves;
    }

    int maxApertures() {
        return maxApertures;
    }

    /** The best plan as a draft, to start trials from. */
    Draft draft() {
        return draft;
    }

    /** Null until some plan has been judged on every voxel. */
    @Nullable
    Verdict best() {
        return best;
    }

    double miss() {
        return best == null ? Double.POSITIVE_INFINITY : best.miss();
    }

    boolean met() {
        return miss() == 0;
    }

    boolean goesOn() {
        return run.iterations() < maxIterations && !run.stopRequested();
    }

    /** Gives each trial a copy of the draft and its own number, and returns them when all are done. */
    List<Trial> trials(String phase, int count, Draft from, ObjIntConsumer<Trial> work) {
        long firstSeed = seed;
        seed += count;
        int roundsLeft = maxIterations - run.iterations();
        return run.workers().map(count, t -> {
            Trial trial = new Trial(run, moves, from, firstSeed + t, t == 0 ? phase : null, roundsLeft);
            work.accept(trial, t);
            return trial;
        });
    }

    /** A trial that judges the draft on every voxel and mends it within the room. */
    Trial check(Draft candidate, Room room, double enough) {
        return trials("Checking every voxel", 1, candidate, (trial, t) -> trial.verify(room, enough))
                .get(0);
    }

    /**
     * Takes the smallest of the trials whose verdict misses at most {@code enough}, or else the one that misses least if
     * it beats the best plan. Says whether it took one.
     */
    boolean adopt(List<Trial> trials, double enough) {
        Optional<Trial> winner = trials.stream()
                .filter(t -> t.verdict() != null && t.draft().size() > 0 && (missOf(t) <= enough || missOf(t) < miss()))
                .min(Comparator.<Trial>comparingDouble(t -> Math.max(enough, missOf(t)))
                        .thenComparingInt(t -> t.draft().beams().size())
                        .thenComparingInt(t -> t.draft().size()));
        winner.ifPresent(trial -> {
            best = trial.verdict();
            draft = trial.draft();
        });
        return winner.isPresent();
    }

    private static double missOf(Trial trial) {
        return Objects.requireNonNull(trial.verdict()).miss();
    }
}
