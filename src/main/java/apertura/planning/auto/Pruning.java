package apertura.planning.auto;

import apertura.planning.corrective.SearchBranch;
import apertura.planning.corrective.SizeLimit;
import apertura.planning.corrective.WorkingPlan;
import apertura.planning.problem.PlanningProblem;
import apertura.planning.run.RunLog;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The automatic planner's stages that make a plan leaner without letting it miss more. */
final class Pruning {
    /** A plan that misses goals may miss this share more for the sake of fewer angles or apertures. */
    private static final double TOLERATED = 0.02;
    /** But at most this share of the highest prescription, which is less than what missing one more goal costs. */
    private static final double MOST_TOLERATED = 0.002;

    private static final int ANGLE_ROUNDS = 20;
    private static final int APERTURE_ROUNDS = 14;
    private static final int SPARING_ROUNDS = 5;
    /** Each trial's share of the usual tissue weight, the one that spares more first. */
    private static final double[] SPARING = {0.1, 0.025};

    private final PlanningProblem problem;
    private final RunLog log;
    private final PlanSearch search;
    private final double enough;

    Pruning(PlanningProblem problem, RunLog log, PlanSearch search) {
        this.problem = problem;
        this.log = log;
        this.search = search;
        enough = search.miss()
                + Math.min(
                        TOLERATED * search.miss(),
                        MOST_TOLERATED * problem.scales().topGy());
    }

    /**
     * Angles go for as long as the plan is over its budget Φ and the estimate can do without one. The leanest working plan
     * that then holds on every voxel is kept.
     */
    void angles(int fewest, double phi) {
        Deque<WorkingPlan> leaner = new ArrayDeque<>();
        Optional<WorkingPlan> next = Optional.of(search.working());
        while (next.isPresent()
                && search.goesOn()
                && next.get().beams().size() > fewest
                && problem.scales().sumMaxY(next.get().segments()) > phi) {
            next = withFewerAngles(next.get(), fewest);
            next.ifPresent(leaner::push);
        }
        for (WorkingPlan lean : leaner) {
            if (log.stopRequested()
                    || search.adopt(
                            List.of(search.check(lean, roomToMend(lean.beams().size(), lean), enough)), enough)) {
                return;
            }
        }
    }

    private Optional<WorkingPlan> withFewerAngles(WorkingPlan from, int fewest) {
        List<Integer> spare = search.moves().spareBeams(from);
        int angles = from.beams().size();
        SizeLimit room = roomToMend(Math.max(fewest, angles - 1 - angles / 10), from);
        List<SearchBranch> trials =
                search.trials("Shedding angles", Math.min(PlanSearch.TRIALS, spare.size()), from, (trial, t) -> {
                    spare.stream()
                            .skip(t)
                            .limit(angles - room.angles())
                            .forEach(beam -> search.moves().removeBeam(trial.working(), beam));
                    trial.settle(room, ANGLE_ROUNDS, enough);
                });
        return holding(trials)
                .filter(working -> working.beams().size() < angles)
                .min(Comparator.comparingDouble(WorkingPlan::cost));
    }

    /** An angle less is worth a few apertures more. */
    private SizeLimit roomToMend(int angles, WorkingPlan from) {
        return new SizeLimit(angles, from.size()).plusApertures(2, search.maxApertures());
    }

    private Stream<WorkingPlan> holding(List<SearchBranch> trials) {
        return trials.stream().filter(trial -> trial.miss() <= enough).map(SearchBranch::working);
    }

    /** Apertures go on the estimate alone, in ever smaller steps; the check puts back as many as every voxel needs. */
    void apertures(int fewest) {
        WorkingPlan lean = search.working();
        int step = 1 + lean.size() / 6;
        while (step > 0 && lean.size() > fewest && search.goesOn()) {
            int size = lean.size();
            int most = Math.min(step, size - fewest);
            List<SearchBranch> trials = search.trials("Shedding apertures", PlanSearch.TRIALS, lean, (trial, t) -> {
                search.moves().removeApertures(trial.working(), Math.max(1, most >> t), most == 1 ? t : 0);
                trial.settle(SizeLimit.of(trial.working()), APERTURE_ROUNDS, enough);
            });
            lean = holding(trials)
                    .filter(working -> working.size() < size)
                    .min(Comparator.comparingInt(WorkingPlan::size))
                    .orElse(lean);
            step = size - lean.size() >= most ? step : lean.size() < size ? step / 2 : step / 4;
        }
        if (lean.size() < search.working().size() && !log.stopRequested()) {
            search.adopt(
                    List.of(search.check(
                            lean,
                            new SizeLimit(lean.beams().size(), search.working().size() - 1),
                            enough)),
                    enough);
        }
    }

    /** Spends what room the goals have left on a lower dose outside the targets. */
    void tissueDose() {
        if (!search.goesOn()) {
            return;
        }
        SizeLimit room = SizeLimit.of(search.working());
        double before = search.working().tissueDose();
        List<SearchBranch> trials =
                search.trials("Sparing normal tissue", SPARING.length, search.working(), (trial, t) -> {
                    trial.working().use(trial.working().penaltyWeights().sparing(SPARING[t]));
                    trial.rounds(room, SPARING_ROUNDS, true);
                    trial.settle(room, APERTURE_ROUNDS, enough);
                });
        for (WorkingPlan spared : holding(trials).toList()) {
            if (spared.tissueDose() < before && !log.stopRequested()) {
                SearchBranch checked = search.check(spared, room, enough);
                if (checked.working().tissueDose() < before && search.adopt(List.of(checked), enough)) {
                    return;
                }
            }
        }
    }
}
