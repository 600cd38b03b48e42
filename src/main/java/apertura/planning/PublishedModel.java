package apertura.planning;

import apertura.model.Addition;
import apertura.model.Method;
import apertura.model.Settings;
import apertura.solver.CoexCg;
import apertura.solver.Dncg;
import apertura.solver.IppLcg;
import apertura.solver.Lcg;
import apertura.solver.LevelOptions;
import apertura.solver.Mlcg;
import apertura.solver.Problem;
import apertura.solver.ScalarFunction;
import apertura.solver.Solver;
import apertura.solver.StepRule;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The published planning models over an {@link ApertureSet}, and the solver that each method puts to them. */
final class PublishedModel {
    /** CVaR's η at the first iteration, as a share of the highest prescription. */
    private static final double FIRST_ETA = 0.1;

    private static final double CALIBRATION_RATE = 0.2;
    /** No run of a clinical length reaches this accuracy; the goals or the limits end it. */
    private static final double EPSILON = 1e-9;

    /** CoexCG's τ starts far above CoexDurCG's for the same β. */
    private static final double FIXED_HORIZON_SHARE = 0.2;

    /** β of the Coex methods and τ/√t of CGO, for constraints that are divided by their doses. */
    private static final double DUAL_SCALE = 15;

    /** The first steps are so long that their misses say little. */
    private static final int STEPS_BEFORE_ADAPTING = 10;

    private static final int PROXIMAL_ITERATIONS = 10;

    private final Settings settings;
    private final ApertureSet set;
    private final double unitGy;
    private final DoseObjective objective;
    private final Map<Integer, Cvar> tails;

    private boolean convex;

    PublishedModel(Run run, ApertureSet set) {
        settings = run.settings();
        this.set = set;
        unitGy = run.topGy();
        objective = new DoseObjective(run.model(), unitGy);
        tails = Cvar.ofStatedGoals(run.model(), unitGy, FIRST_ETA);
    }

    private double scaled(double fromData, double published) {
        return settings.uses(Addition.DATA_SCALING) ? fromData : published;
    }

    /**
     * A solver that goes on from x.
     *
     * @param done how many steps x is the result of
     * @param horizon how many iterations the solver should expect
     */
    Solver solver(Method method, double[] x, int done, int horizon) {
        convex = method != Method.DNCG && method != Method.IPP_LCG;
        int steps = settings.uses(Addition.WARM_START) ? done : 0;
        double beta = scaled(DUAL_SCALE, 3);
        LevelOptions levels =
                new LevelOptions(EPSILON, 0.75, scaled(DUAL_SCALE, 9), settings.uses(Addition.WARM_START), steps);
        GroupSparsity budget = budget(method);
        Problem convexModel = new Problem(
                objective::convex,
                Stream.<ScalarFunction>concat(tails.values().stream(), Stream.of(budget))
                        .toList());
        Problem nonconvexModel = new Problem(objective::nonconvex, List.of(budget));
        return switch (method) {
            case LCG -> new Lcg(convexModel, set, x, levels, 0);
            case COEXDURCG -> new CoexCg(convexModel, List.of(), set, x, new CoexCg.DualRegularised(beta), steps);
            case COEXCG ->
                new CoexCg(
                        convexModel,
                        List.of(),
                        set,
                        x,
                        new CoexCg.FixedHorizon(scaled(FIXED_HORIZON_SHARE, 1) * beta, horizon),
                        steps);
            case MLCG -> new Mlcg(relaxed(convexModel, x), set, x, levels, 0);
            case IPP_LCG ->
                new IppLcg(
                        relaxed(nonconvexModel, x),
                        set,
                        x,
                        levels,
                        new IppLcg.Proximal(objective.lowerCurvatures(x.length), 0, PROXIMAL_ITERATIONS));
            case DNCG ->
                new Dncg(
                        nonconvexModel,
                        set,
                        x,
                        scaled(1, StrictMath.pow(horizon, -0.25)),
                        settings.uses(Addition.LINE_SEARCH)
                                ? StepRule.LINE_SEARCH
                                : StepRule.constant(1 / Math.sqrt(horizon)));
            case AUTO, LCG_DNCG -> throw new IllegalArgumentException(method + " is not one solver");
        };
    }

    /**
     * Dividing the budget by Φ, as published, lets one angle outweigh every goal once Φ is small. A lower power grades
     * the price instead. The factor evens out how quickly each method's multiplier grows.
     */
    private GroupSparsity budget(Method method) {
        double phi = settings.effectivePhi();
        double atDefault = switch (method) {
            case COEXDURCG, COEXCG -> 1.0;
            case DNCG -> 0.11;
            default -> 0.16;
        };
        return new GroupSparsity(
                set, phi, scaled(atDefault * StrictMath.pow(Settings.DEFAULT_PHI / phi, 0.4), 1 / phi));
    }

    /** Each bound relaxed to a little beyond what x achieves, so that x is strictly feasible. */
    private static Problem relaxed(Problem problem, double[] x) {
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
        }
        if (settings.uses(Addition.FALLING_THETA)) {
            objective.sharpen(progress);
        }
        if (settings.uses(Addition.CALIBRATION) && convex) {
            tails.forEach((g, tail) -> tail.calibrate(
                    x, 1 / Math.sqrt(iteration + 1), missGy[g] / unitGy + DoseObjective.MARGIN, CALIBRATION_RATE));
        }
    }
}
