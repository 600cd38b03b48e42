package apertura.planning.published;

import apertura.model.Addition;
import apertura.model.Settings;
import apertura.planning.goals.ConvexStandIn;
import apertura.planning.objective.DoseObjective;
import apertura.planning.problem.PlanningProblem;
import apertura.solver.Iterate;
import apertura.solver.LevelMethod;
import apertura.solver.LevelOptions;
import apertura.solver.Problem;
import apertura.solver.ScalarFunction;
import apertura.solver.Solver;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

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

    /** Corrective steps meet the goals within a few iterations. Unscaled, the multipliers would keep what they gained before that. */
    private static final double CORRECTED_TAILS = 0.2;
    /** The first steps are so long that their misses say little. */
    private static final int STEPS_BEFORE_ADAPTING = 10;

    /** CGO's lower bound stays negative for far longer than a plan takes, so the level moves by estimate this often. */
    private static final int LEVEL_EVERY = 10;

    private static final double LEVEL_SHARE = 0.25;

    private final Settings settings;
    private final ApertureSet set;
    private final double unitGy;
    private final DoseObjective objective;
    private final Map<Integer, ConvexStandIn> tails;

    private final @Nullable ScalarFunction correctedCost;
    private boolean convex;
    private double firstLevel;

    /** @param correctedCost of a corrective run, the cost that its corrective steps lower; it is then the objective of both models */
    PublishedModel(PlanningProblem problem, ApertureSet set, @Nullable ScalarFunction correctedCost) {
        settings = problem.settings();
        this.set = set;
        this.correctedCost = correctedCost;
        unitGy = problem.scales().topGy();
        objective = new DoseObjective(set.model(), unitGy, uses(Addition.DOSE_AIM));
        tails = set.model().convexStandIns(unitGy, FIRST_ETA);
    }

    boolean isCorrective() {
        return correctedCost != null;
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

    /** Where LCG's level starts. No cost is negative, so 0 will do unless the run has come further on other rows. */
    double firstLevel() {
        return firstLevel;
    }

    void goOnFrom(Iterate last) {
        firstLevel = Double.isNaN(last.level()) ? 0 : last.level();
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
                Objects.requireNonNullElse(correctedCost, objective::convex),
                Stream.concat(tails.values().stream().map(this::weighted), Stream.of(budget(budgetFactor)))
                        .toList());
    }

    /** The model that the run follows from now on. */
    Problem nonconvex(double budgetFactor) {
        convex = false;
        return new Problem(
                Objects.requireNonNullElse(correctedCost, objective::nonconvex), List.of(budget(budgetFactor)));
    }

    private ScalarFunction weighted(ScalarFunction tail) {
        return correctedCost == null
                ? tail
                : (x, smoothing, gradient) -> {
                    double value = tail.evaluate(x, smoothing, gradient);
                    for (int i = 0; gradient != null && i < gradient.length; i++) {
                        gradient[i] *= CORRECTED_TAILS;
                    }
                    return CORRECTED_TAILS * value;
                };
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

    void moveLevel(Solver solver, int iteration) {
        if (solver instanceof LevelMethod levels
                && uses(Addition.LEVEL_STEPS)
                && iteration > LEVEL_EVERY
                && iteration % LEVEL_EVERY == 0) {
            levels.estimateLevel(LEVEL_SHARE);
        }
    }
}
