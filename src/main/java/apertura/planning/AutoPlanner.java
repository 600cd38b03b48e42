package apertura.planning;

import apertura.model.Settings;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The default planner. It grows a plan until the goals hold, searches over angles if they do not, sheds what the plan
 * can spare, and then lowers the dose to normal tissue. Every stage runs a fixed number of trials side by side.
 */
final class AutoPlanner {
    /** Φ buys ANGLES_AT_ONE · Φ^ANGLE_EXPONENT angles, about what the published methods open at the same Φ. */
    private static final double ANGLES_AT_ONE = 18;

    private static final double ANGLE_EXPONENT = 0.3;
    private static final int DEFAULT_APERTURES = 100;
    private static final int APERTURES_PER_ANGLE = 12;
    private static final int TRIALS = 2;
    private static final int SEARCH_TRIALS = 4;
    private static final int SEARCH_GENERATIONS = 40;
    private static final int SEARCH_PATIENCE = 5;
    
    /** A plan that misses goals may miss this much more for the sake of fewer angles or apertures. */
    private static final double TOLERATED = 0.02;
/** As a share of the highest prescription; less than what missing one more goal costs. */
private static final double MOST_TOLERATED = 0.002;

    private final Run run;
    private final Moves moves;
    private final int maxApertures;
    private final int maxIterations;
    private double phi;
    private long seed = 0 * 1000L;
    private Draft draft;
    private @Nullable Verdict best;

    AutoPlanner(Run run) {
        this.run = run;
        moves = new Moves(run);
        Settings settings = run.settings();
        maxApertures = Objects.requireNonNullElse(settings.maxApertures(), DEFAULT_APERTURES);
        maxIterations = Objects.requireNonNullElse(settings.iterations(), Integer.MAX_VALUE);
        List<Segment> start = new ArrayList<>(run.deliverable(run.start(maxApertures)));
        boolean fresh = start.isEmpty();
        for (int beam : run.candidates().required()) {
            if (start.stream().noneMatch(s -> s.beam() == beam)) { start.add(new Segment(beam, run.candidates().openField(beam), run.requiredWeight())); }
        }
        phi = settings.phi() != null || settings.maxAngles() == null ? settings.effectivePhi() : phiFor(run.maxAngles());
        if (fresh) { run.prepare(moves.shortlist(), run.model()::matrix); }
        best = fresh ? null : run.judge(start);
ReducedModel model = best == null ? run.model() : run.model().calibrated(best, true);
        draft = new Draft(model, start, Pressure.initial(model.criteria(), run.topGy()));
    }

    private static double phiFor(int angles) {
        return Math.min(1, new BigDecimal(StrictMath.pow(angles / ANGLES_AT_ONE, 1 / ANGLE_EXPONENT)).round(new MathContext(2)).doubleValue());
    }

    private int bought() { return (int) Math.max(2, Math.round(ANGLES_AT_ONE * StrictMath.pow(phi, ANGLE_EXPONENT))); }

private Trial.Room room() {
        boolean limitOnly = run.settings().phi() == null && run.settings().maxAngles() != null;
        int angles = Math.min(run.maxAngles(), limitOnly ? Integer.MAX_VALUE : Math.max(bought(), draft.beams().size()));
        // An angle with a single aperture cannot modulate, so a tight aperture limit is spent on fewer angles.
        angles = Math.max(Math.min(angles, Math.min(maxApertures, 1 + maxApertures / 3)), draft.beams().size());
        return new Trial.Room(angles, run.settings().maxApertures() != null ? maxApertures : Math.min(maxApertures, Math.max(draft.size(), APERTURES_PER_ANGLE * angles)));
    }

    Outcome plan() {
        Trial.Room floor = new Trial.Room(1, 1);
        boolean repaired = false;
        if (best != null && !met()) {
            floor = new Trial.Room(draft.beams().size(), draft.size());
            repair(floor);
            repaired = met();
        }
        if (!met()) { grow(); }
        if (!met()) { search(); }
        if (best == null) { throw run.nothingFound(); }
        if (!repaired) {
            double enough = miss() + Math.min(TOLERATED * miss(), MOST_TOLERATED * run.topGy());
            shedAngles(Math.max(floor.angles(), run.settings().phi() == null ? 1 : bought() / 2), enough);
            shedApertures(floor.apertures(), enough);
            spareTissue(enough);
        }
        return run.finish(Objects.requireNonNull(best), stopReason(), phi);
    }

    private String stopReason() {
        if (run.stopRequested()) { return Run.STOPPED; }
        if (run.iterations() >= maxIterations) { return "the limit of " + maxIterations + " iterations is reached"; }
        return best != null && run.meetsGoals(best) ? Run.MET + ", and no more was shed without missing one" : "no plan that misses less was found within the limits";
    }

    /** Of the best plan, on every voxel. */
private double miss() { return best == null ? Double.POSITIVE_INFINITY : best.miss(); }

private boolean met() { return miss() == 0; }

private boolean goesOn() { return run.iterations() < maxIterations && !run.stopRequested(); }

    private List<Trial> trials(String phase, int count, Draft from, ObjIntConsumer<Trial> work) {
        long firstSeed = seed;
        seed += count;
        int roundsLeft = maxIterations - run.iterations();
        List<Trial> trials = run.workers().map(count, t -> {
            Trial trial = new Trial(run, moves, from, firstSeed + t, t == 0 ? phase : null, roundsLeft);
            work.accept(trial, t);
            return trial;
        });
        return trials;
    }

    /** Takes the smallest of the trials whose verdict is within {@code enough}, or else the one that misses least. */
    private boolean adopt(List<Trial> trials, double enough) {
        Optional<Trial> winner = trials.stream()
                .filter(t -> t.verdict() != null && t.draft().size() > 0 && missOf(t) <= Math.max(enough, Math.nextDown(miss())))
                .min(Comparator.<Trial>comparingDouble(t -> Math.max(enough, missOf(t))).thenComparingInt(t -> t.draft().beams().size()).thenComparingInt(t -> t.draft().size()));
        winner.ifPresent(trial -> {
            best = Objects.requireNonNull(trial.verdict());
            draft = trial.draft();
        });
        return winner.isPresent();
    }

    private static double missOf(Trial trial) { return Objects.requireNonNull(trial.verdict()).miss(); }

    /** An earlier plan is first mended at its own size. */
    private void repair(Trial.Room room) {
        adopt(trials("Adapting the plan", TRIALS, draft, (trial, t) -> {
            trial.settle(new Trial.Room(room.angles(), Math.min(maxApertures, room.apertures() + t * (1 + room.apertures() / 4))), Trial.UNTIL_STALLED, 0);
            trial.verify(new Trial.Room(room.angles(), Math.min(maxApertures, trial.draft().size() + 2 * t)), 0);
        }), 0);
    }

    /** Where the planner chooses Φ, it raises Φ for as long as more angles halve the miss. */
    private void grow() {
        while (goesOn()) {
            Trial.Room room = room();
            double before = miss();
            // A single trial at first, since one nearly always succeeds.
adopt(trials("Adding apertures", best == null ? 1 : TRIALS, draft, (trial, t) -> {
                trial.openAngles(room, t * SEARCH_TRIALS);
                if (!trial.settle(room, Trial.UNTIL_STALLED, 0) && trial.draft().size() == maxApertures) {
    trial.overgrow(room, 2 + maxApertures / 3, true);
    trial.settle(room, Trial.UNTIL_STALLED, 0);
}
trial.verify(room, 0);
            }), 0);
            boolean chosen = run.settings().phi() == null && run.settings().maxAngles() == null;
            if (met() || miss() > 0.8 * before || !chosen || phi == 1 || room.angles() == run.maxAngles()) { return; }
            phi = Math.min(1, 4 * phi);
        }
    }

    /** Turns and replaces beams and apertures, keeping whatever lowers the penalty. */
    private void search() {
        Draft current = draft;
        double milestone = miss();
        for (int generation = 0, idle = 0; generation < SEARCH_GENERATIONS && idle < SEARCH_PATIENCE && !met() && goesOn() && current.size() > 0; generation++, idle++) {
            Trial.Room room = room();
            Draft from = current;
Trial.Room size = new Trial.Room(room.angles(), from.size());
            List<Trial> variants = new ArrayList<>(trials("Trying other angles", SEARCH_TRIALS, from, (trial, t) -> {
                if (t == 0) {
    trial.overgrow(size, 2 + trial.random().nextInt(3), false);
} else {
    moves.shake(trial.draft(), t, trial.random());
    trial.openAngles(size, trial.random().nextInt(4));
    trial.overgrow(size, 2, false);
}
trial.rounds(size, 2, false);
            }));
            Draft cheapest = variants.stream().map(Trial::draft).min(Comparator.comparingDouble(Draft::cost)).filter(d -> d.cost() < from.cost()).orElse(from);
            List<Trial> settled = trials("Trying other angles", 1, cheapest, (trial, t) -> {
                trial.settle(room, 8, 0);
                if (trial.miss() < miss()) { trial.verify(room, 0); }
            });
            current = settled.get(0).draft();
            adopt(settled, 0);
            if (miss() < 0.9 * milestone) {
                milestone = miss();
                idle = -1;
            }
        }
    }

    /**
     * Angles go for as long as the plan is over its budget Φ and the estimate can do without one. The leanest draft
     * that then holds on every voxel is kept.
     */
    private void shedAngles(int fewest, double enough) {
        Deque<Draft> leaner = new ArrayDeque<>();
        for (Draft lean = draft; goesOn() && lean.beams().size() > fewest && run.sumMaxY(lean.segments()) > phi; ) {
            List<Integer> spare = moves.spareBeams(lean);
            int angles = lean.beams().size();
            Trial.Room room = roomToMend(Math.max(fewest, angles - 1 - angles / 10), lean);
            Optional<Draft> next = trials("Shedding angles", Math.min(TRIALS, spare.size()), lean, (trial, t) -> {
                        spare.stream().skip(t).limit(angles - room.angles()).forEach(beam -> moves.removeBeam(trial.draft(), beam));
                        trial.settle(room, 20, enough);
                    }).stream()
                    .filter(trial -> trial.miss() <= enough && trial.draft().beams().size() < angles)
                    .map(Trial::draft)
                    .min(Comparator.comparingDouble(Draft::cost));
            if (next.isEmpty()) { break; }
            lean = next.get();
            leaner.push(lean);
        }
        for (Draft lean : leaner) {
            Trial.Room room = roomToMend(lean.beams().size(), lean);
            if (run.stopRequested() || adopt(trials("Checking every voxel", 1, lean, (trial, t) -> trial.verify(room, enough)), enough)) { return; }
        }
    }

    /** An angle less is worth a few apertures more. */
    private Trial.Room roomToMend(int angles, Draft from) { return new Trial.Room(angles, Math.min(maxApertures, from.size() + 2)); }

    /** Apertures go on the estimate alone; the check at the end puts back as many as every voxel needs. */
    private void shedApertures(int fewest, double enough) {
        Draft lean = draft;
        for (int step = 1 + lean.size() / 6; step > 0 && lean.size() > fewest && goesOn(); ) {
            int most = Math.min(step, lean.size() - fewest);
            int size = lean.size();
            Optional<Trial> leaner = trials("Shedding apertures", TRIALS, lean, (trial, t) -> {
                        moves.removeApertures(trial.draft(), Math.max(1, most >> t), most == 1 ? t : 0);
                        trial.settle(new Trial.Room(trial.draft().beams().size(), trial.draft().size()), 14, enough);
                    }).stream()
                    .filter(trial -> trial.miss() <= enough && trial.draft().size() < size)
                    .min(Comparator.comparingInt(trial -> trial.draft().size()));
            lean = leaner.map(Trial::draft).orElse(lean);
            step = size - lean.size() >= most ? step : leaner.isPresent() ? step / 2 : step / 4;
        }
        if (lean.size() < draft.size()) {
            Trial.Room room = new Trial.Room(lean.beams().size(), draft.size() - 1);
            adopt(trials("Checking every voxel", 1, lean, (trial, t) -> trial.verify(room, enough)), enough);
        }
    }

    private void spareTissue(double enough) {
        if (!goesOn()) { return; }
        Trial.Room room = new Trial.Room(draft.beams().size(), draft.size());
        double before = draft.tissueDose();
        List<Trial> trials = trials("Sparing normal tissue", TRIALS, draft, (trial, t) -> {
            trial.draft().press(trial.draft().pressure().sparing(t == 0 ? 0.1 : 0.025));
            trial.rounds(room, 5, true);
            trial.settle(room, 15, enough);
});
// The first trial presses harder, so it is tried first.
for (Trial trial : trials) {
  if (trial.miss() <= enough && trial.draft().tissueDose() < before && !run.stopRequested()) {
     List<Trial> checked = trials("Checking every voxel", 1, trial.draft(), (check, t) -> check.verify(room, enough));
     if (checked.get(0).draft().tissueDose() < before && adopt(checked, enough)) { return; }
  }
}
    }
}
