package apertura.planning.published;

import apertura.model.Addition;
import apertura.model.Settings;
import apertura.planning.goals.ConvexStandIn;
import apertura.planning.objective.DoseObjective;
import apertura.planning.problem.PlanningProblem;
import apertura.solver.LevelOptions;
import apertura.solver.Problem;
import apertura.solver.ScalarFunction;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The published planning models over an {@link ApertureSet}. */
final class PublishedModel {
    /** CVaR's η at the first iteration, as a share of the highest prescription. */
    private static final double FIRST_ETA = 0.1;

    private static final double CALIBRATION_RATE = 0.2;
    /** No run of a clinical length reaches this accuracy; the goals or the limits end it. */
    private static final double EPSILON = 1e-9;

    /** The budget's factor under the level methods; see {@link #budget}. */
    static final double LEVEL_BUDGET = 0.16;

    /** β of the Coex methods and τ/√t of CGO, for constraints that are divided by their doses. */
    private static final double DUAL_SCALE = 15;

    /** The first steps are so long that their misses say little. */
    private static final int STEPS_BEFORE_ADAPTING = 10;

    private final Settings settings;
    private final ApertureSet set;
    private final double unitGy;
    private final DoseObjective objective;
    private final Map<Integer, ConvexStandIn> tails;

    private boolean convex;

    PublishedModel(PlanningProblem problem, ApertureSet set) {
        settings = problem.settings();
        this.set = set;
        unitGy = problem.scales().topGy();
        objective = new DoseObjective(problem.model(), unitGy, uses(Addition.DOSE_AIM));
        tails = problem.model().convexStandIns(unitGy, FIRST_ETA);
    }

    ApertureSet set() {
        return set;
    }

    boolean uses(Addition addition) {
        return settings.uses(addition);
    }

    double scaled(double fromData, double published) {
        return uses(Addition.DATA_SCALING) ? fromData : published;
    }

    double beta() {
        return scaled(DUAL_SCALE, 3);
    }

    LevelOptions levels(int stepsDone) {
        return new LevelOptions(EPSILON, 0.75, scaled(DUAL_SCALE, 9), uses(Addition.WARM_START), stepsDone);
    }

    /** The model that the run follows from now on. */
    Problem convex(double budgetFactor) {
        convex = true;
        return new Problem(
                objective::convex,
                Stream.<ScalarFunction>concat(tails.values().stream(), Stream.of(budget(budgetFactor)))
                        .toList());
    }

    /** The model that the run follows from now on. */
    Problem nonconvex(double budgetFactor) {
        convex = false;
        return new Problem(objective::nonconvex, List.of(budget(budgetFactor)));
    }

    double[] lowerCurvatures() {
        return objective.lowerCurvatures(set.dimension());
    }

    /**
     * Dividing the budget by Φ, as published, lets one angle outweigh every goal once Φ is small. A lower power grades
     * the price instead. The factor evens out how quickly each method's multiplier grows.
     */
    private GroupSparsity budget(double factor) {
        double phi = settings.effectivePhi();

        return new GroupSparsity(set, phi, scaled(factor * StrictMath.pow(Settings.DEFAULT_PHI / phi, 0.4), 1 / phi));
    }

    /** Each bound relaxed to a little beyond what x achieves, so that x is strictly feasible. */
    static Problem relaxed(Problem problem, double[] x) {
        return new Problem(
                problem.objective(),
                problem.inequalities().stream()
                        .<ScalarFunction>map(h -> {
                            double excess = Math.max(0, h.value(x) + 1e-4);
                            return (at, smoothing, gradient) -> h.evaluate(at, smoothing, gradient) - excess;
                        })
                        .toList());
    }

    /**
     * Applies the additions that follow the run.
     *
     * @param missGy each goal's true miss at x
     * @param progress from 0 to 1
     */
    void adapt(double[] x, int iteration, double[] missGy, double progress) {
        if (settings.uses(Addition.ADAPTIVE_WEIGHTS) && iteration > STEPS_BEFORE_ADAPTING) {
            objective.adapt(missGy);
            if (Arrays.stream(missGy).anyMatch(gy -> gy > 0)) {
                objective.yieldAim(progress);
            }
        }
        if (settings.uses(Addition.FALLING_THETA)) {
            objective.sharpen(progress);
        }
        if (settings.uses(Addition.CALIBRATION) && convex) {
            tails.forEach((g, tail) -> tail.calibrate(
                    x, 1 / Math.sqrt(iteration + 1), missGy[g] / unitGy + DoseObjective.WANTED_ROOM, CALIBRATION_RATE));
        }
    }
}
