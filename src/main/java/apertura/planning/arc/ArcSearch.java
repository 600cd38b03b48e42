package apertura.planning.arc;

import apertura.model.Plan;
import apertura.planning.goals.FullDoseCheck;
import apertura.planning.goals.JudgedPlan;
import apertura.planning.objective.PenaltyWeights;
import apertura.planning.problem.PlanningProblem;
import apertura.planning.run.AutoFigures;
import apertura.planning.run.GoalDescent;
import apertura.planning.run.RunLog;
import apertura.planning.sample.SampledProblem;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Seeks the best dose that meets the goals with arcs. Only the dose with the leaves moving is ever judged. */
final class ArcSearch {
    /** Static apertures are generated at these spacings in turn. */
    private static final double[] SPACINGS_DEG = {32, 16, 8, 4};

    private static final int RIVAL_LEVELS = 2;
    private static final int STARTS = 4;
    private static final int SWEEPS = 5;
    private static final int ROUGH_ROUNDS = 12;
    private static final int FINE_ROUNDS = 16;
    private static final int REPAIR_ROUNDS = 6;
    private static final int CHECKS = 4;
    private static final int REHEARSALS = 2;

    /** A metre of steps between neighbouring leaves, all along the arc, costs this share of the squared prescription. */
    private static final double EDGE_PRICE = 2e-3;

    /** The same for a square millimetre beyond a limit. */
    private static final double LIMIT_PRICE = 1e-5;

    private final PlanningProblem problem;
    private final RunLog log;
    private final GantryPath path;
    private final double topGy;
    private final double usualWeightPerDeg;
    private final int[] everyPoint;
    private SampledProblem model;
    private PenaltyWeights penaltyWeights;

    private double[] missGy = {};
    private Motion motion;

    ArcSearch(PlanningProblem problem, RunLog log) {
        this.problem = problem;
        this.log = log;
        path = new GantryPath(problem);
        topGy = problem.scales().topGy();
        usualWeightPerDeg = 2 * problem.scales().openFieldWeight() / path.totalDeg();
        everyPoint = path.every(0);
        model = problem.model();
        penaltyWeights = PenaltyWeights.initial(model.sampledGoals(), topGy).withNormalTissue(1);
        motion = Motion.open(path, problem.scales().openFieldWeight());
    }

    List<Integer> beams() {
        return IntStream.range(0, path.size())
                .map(path::beam)
                .distinct()
                .boxed()
                .toList();
    }

    JudgedPlan find() {
        Optional<Motion> earlier = Motion.like(path, problem.startArcs());
        if (earlier.isPresent()) {
            motion = earlier.get();
        } else {
            generate();
        }
        if (log.iterationsLeft() > 0) {
            FullDoseCheck rough = problem.preview(plan(motion), log.progress());
            model = problem.focusedOn(rough.dose());
            prepare(beams());
            if (!log.stopRequested()) {
                agree(rough, false);
                descend("Moving leaves", FINE_ROUNDS, FINE_ROUNDS / 2);
                rehearse();
            }
        }
        JudgedPlan best = verified();
        for (double weight : PenaltyWeights.YIELDING) {
            if (best.check().met() || log.iterationsLeft() <= 0) {
                break;
            }
            penaltyWeights = penaltyWeights.yielding(weight, model, missGy);
            descend("Pressing missed goals", REPAIR_ROUNDS, REPAIR_ROUNDS);
            JudgedPlan pressed = judged();
            best = problem.meetsMore(pressed.check(), best.check()) ? pressed : best;
        }
        return best;
    }

    /** The engine's true dose of an arc takes long, so most repairs are made on its preview. */
    private void rehearse() {
        boolean dear = problem.isComputed() && problem.source().finalNoisePercent() == 0;
        for (int check = 0; check < REHEARSALS && dear && log.iterationsLeft() > 0; check++) {
            FullDoseCheck rough = problem.preview(plan(motion), log.progress());
            if (rough.met()) {
                return;
            }
            repair(rough);
        }
    }

    /** Which side of an organ each of the first few apertures takes decides much, so several starts compete. */
    private void generate() {
        log.prepare(staticAt(SPACINGS_DEG[RIVAL_LEVELS - 1]).beams(), model::matrix);
        show("Generating apertures", staticAt(SPACINGS_DEG[0]).of(motion));
        List<Generation> rivals = problem.workers().map(log.iterationsLeft() > 0 ? STARTS : 0, start -> {
            Generation rival = new Generation(motion.copy(), penaltyWeights, usualWeightPerDeg, start);
            for (int level = 0; level < RIVAL_LEVELS; level++) {
                for (int sweep = 0; sweep < SWEEPS && !log.stopRequested(); sweep++) {
                    rival.sweep(staticAt(SPACINGS_DEG[level]), leafCost(path.every(SPACINGS_DEG[level])));
                }
            }
            return rival;
        });
        Generation best = rivals.stream()
                .min(Comparator.comparingDouble(Generation::cost))
                .orElse(null);
        motion = best == null ? motion : best.motion();
        for (int level = RIVAL_LEVELS;
                best != null && level < SPACINGS_DEG.length && log.iterationsLeft() > 0;
                level++) {
            ArcDose doseOf = staticAt(SPACINGS_DEG[level]);
            prepare(doseOf.beams());
            for (int sweep = 0; sweep < SWEEPS && log.iterationsLeft() > 0; sweep++) {
                best.sweep(doseOf, leafCost(doseOf.points()));
                motion = best.motion();
                show("Generating apertures", best.dose());
            }
        }
        if (log.iterationsLeft() > 0) {
            prepare(beams());
            if (problem.isComputed() && !log.stopRequested()) {
                // Beamlets lack the scatter and the leakage that make much of a low-dose bath, so the live figures
                // would be too low.
                agree(problem.preview(plan(motion), log.progress()), false);
            }
            descend("Joining the apertures", ROUGH_ROUNDS, 0);
        }
    }

    /** Once there is a motion to keep, a request to stop only ends the reading. */
    private void prepare(List<Integer> beams) {
        log.prepareUnlessStopped(beams, model::matrix);
    }

    private ArcDose staticAt(double spacingDeg) {
        return new ArcDose(path, problem.workers(), model, path.every(spacingDeg), false);
    }

    private ArcDose moving() {
        return new ArcDose(path, problem.workers(), model, everyPoint, true);
    }

    private LeafCost leafCost(int[] points) {
        double perDeg = topGy * topGy / path.totalDeg();
        return new LeafCost(path, points, EDGE_PRICE / 1000 * perDeg, LIMIT_PRICE * perDeg);
    }

    /** So many rounds, and then up to {@code more} while a goal seems to be missed. */
    private void descend(String phase, int rounds, int more) {
        if (log.iterationsLeft() <= 0) {
            return;
        }
        MotionVariables variables = new MotionVariables(moving(), leafCost(everyPoint), motion, usualWeightPerDeg);
        GoalDescent descent = new GoalDescent(model, penaltyWeights, variables, variables.start());
        descent.run(rounds, more, log, phase, x -> plan(variables.unpacked(x)));
        motion = variables.unpacked(descent.x());
        penaltyWeights = descent.penaltyWeights();
        missGy = descent.missGy();
    }

    private void show(String phase, float[] dose) {
        missGy = model.missGy(model.decidingGy(dose));
        log.reportPlan(
                phase,
                AutoFigures.of(log.iterations() + 1, AutoFigures.doseCost(model, dose, topGy), missGy, topGy),
                model,
                () -> plan(motion.copy()),
                dose);
    }

    /** Brings the motion within the machine's limits first. */
    private Plan plan(Motion of) {
        LeafLimits.enforce(of);
        return problem.toArcPlan(of.arcs(problem.isComputed()));
    }

    private JudgedPlan judged() {
        Plan plan = plan(motion);
        if (plan.beams().isEmpty()) {
            throw log.nothingFound();
        }
        return new JudgedPlan(plan, problem.judge(plan, log.progress()));
    }

    /** Makes the model give the present motion the dose that was found for it on every voxel. */
    private void agree(FullDoseCheck check, boolean grow) {
        model = model.agreeing(
                check, grow, rows -> new ArcDose(path, problem.workers(), rows, everyPoint, true).of(motion));
    }

    private void repair(FullDoseCheck check) {
        agree(check.pessimistic(problem.structureGoals(), missGy), true);
        descend("Meeting the goals", 1, 2 * REPAIR_ROUNDS);
    }

    /** Judges the motion and, while that shows a miss which repairs lessen, repairs it. */
    private JudgedPlan verified() {
        JudgedPlan best = judged();
        JudgedPlan last = best;
        for (int check = 1; check < CHECKS && !best.check().met() && log.iterationsLeft() > 0; check++) {
            repair(last.check());
            last = judged();
            boolean stalled = last.check().miss() > 0.8 * best.check().miss();
            best = last.check().miss() < best.check().miss() ? last : best;
            if (stalled && model.miss(missGy) > 0) {
                break;
            }
        }
        if (!best.check().met() && log.iterationsLeft() > 0) {
            agree(last.check(), false);
        }
        return best;
    }
}
