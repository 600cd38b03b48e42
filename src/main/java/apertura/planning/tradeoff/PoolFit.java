package apertura.planning.tradeoff;

import apertura.dose.Dose;
import apertura.model.BeamAngle;
import apertura.model.Goal;
import apertura.model.Plan;
import apertura.model.PlanBeam;
import apertura.model.Progress;
import apertura.planning.descent.Penalty;
import apertura.planning.descent.ProjectedDescent;
import apertura.planning.descent.QuasiNewton;
import apertura.planning.goals.FullDoseCheck;
import apertura.planning.goals.StructureGoal;
import apertura.planning.objective.PenaltyWeights;
import apertura.planning.problem.PlanningProblem;
import apertura.planning.sample.SampledProblem;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Fits weights to a pool by the default planner's penalties, on a sample that is checked against every voxel. Immutable. */
final class PoolFit {
    /** An open field's weight costs this share of the squared prescription, which keeps the monitor units down. */
    private static final double WEIGHT_PRICE = 5e-4;

    /** Where the settings ask for no least weight, this share of an open field's keeps every aperture in every plan. */
    private static final double LEAST_FIELDS = 1e-3;

    private static final int FIRST_ROUNDS = 20;
    private static final int REPAIR_ROUNDS = 12;
    private static final int SCALINGS = 3;
    private static final double SCALING_ROOM = 0.005;
    private static final double MOST_SCALING = 1.2;

    private final PlanningProblem problem;
    private final SampledProblem model;
    private final Pool pool;
    private final List<PoolWeights.Shape> shapes;

    /**
     * Weights, with the state of the search that found them.
     *
     * @param model with the goals' offsets as they were last measured
     * @param residualGy what the rows get beyond the shapes' doses, as last measured
     */
    record State(double[] weights, PenaltyWeights penaltyWeights, SampledProblem model, float[] residualGy) {
        State with(double[] others) {
            return new State(others, penaltyWeights, model, residualGy);
        }

        State with(PenaltyWeights others) {
            return new State(weights, others, model, residualGy);
        }
    }

    /** Weights judged on every voxel. The state agrees with that dose. */
    record Checked(State state, Dose dose, double[] missGy) {}

    /** On a sample that looks closely at this dose. It has no shapes yet. */
    PoolFit(PlanningProblem problem, Pool pool, Dose dose) {
        this(problem, problem.focusedOn(dose), pool, List.of());
    }

    private PoolFit(PlanningProblem problem, SampledProblem model, Pool pool, List<PoolWeights.Shape> shapes) {
        this.problem = problem;
        this.model = model;
        this.pool = pool;
        this.shapes = List.copyOf(shapes);
    }

    /** On these apertures, which must be listed beam by beam. */
    PoolFit on(List<PoolWeights.Shape> apertures) {
        Map<BeamAngle, PlanBeam> beams = new LinkedHashMap<>();
        apertures.stream()
                .map(shape -> shape.plan().beams().get(0))
                .forEach(own -> beams.merge(
                        own.angle(),
                        own,
                        (first, second) ->
                                first.with(Stream.concat(first.apertures().stream(), second.apertures().stream())
                                        .toList())));
        return new PoolFit(
                problem,
                model,
                new Pool(
                        pool.patientCase(),
                        new Plan(
                                pool.plan().fractions(),
                                List.copyOf(beams.values()),
                                pool.plan().machine())),
                apertures);
    }

    /** On the shapes of a plan, each with the dose that the plan's own calculator gives it. */
    PoolFit exactlyOn(Plan plan, Progress progress) {
        Pool other = new Pool(pool.patientCase(), plan);
        int[] voxels = model.voxelsRead();
        List<Plan> parts = other.parts();
        double[][] bounds = other.bounds(leastWeight());
        double price = WEIGHT_PRICE * topGy() * topGy() / problem.scales().openFieldWeight();
        return new PoolFit(problem, model, other, problem.workers().map(parts.size(), k -> {
            progress.report("Computing each shape's dose", (double) k / parts.size());
            double weight = parts.get(k).totalWeight();
            double[] gy = weight > 0
                    ? problem.source().calculator().unitDose(parts.get(k), voxels)
                    : new double[voxels.length];
            float[] rows = model.rowsOf(Dose.ofVoxels(problem.patientCase(), voxel -> {
                int at = Arrays.binarySearch(voxels, voxel);
                return at < 0 ? 0 : weight * gy[at];
            }));
            return new PoolWeights.Shape(parts.get(k), rows, bounds[0][k], bounds[1][k], price);
        }));
    }

    PlanningProblem problem() {
        return problem;
    }

    SampledProblem model() {
        return model;
    }

    Pool pool() {
        return pool;
    }

    List<PoolWeights.Shape> shapes() {
        return shapes;
    }

    double topGy() {
        return problem.scales().topGy();
    }

    double leastWeight() {
        return Math.max(
                problem.limits().leastWeight(), LEAST_FIELDS * problem.scales().openFieldWeight());
    }

    /** A rough plan for each emphasis. The first of them finds how hard each goal must be pressed. */
    List<State> spread(Checked from, List<Emphasis> emphases) {
        State warm = fit(from.state, emphases.get(0), FIRST_ROUNDS, 0, new BitSet());
        return problem.workers()
                .map(emphases.size(), p -> fit(warm, emphases.get(p), FIRST_ROUNDS / 2, 0, new BitSet()));
    }

    /** The search's beginning, at weights whose dose is known. */
    Checked start(double[] weights, Dose dose) {
        return agreeing(
                new State(
                        weights,
                        PenaltyWeights.initial(model.sampledGoals(), topGy()).withNormalTissue(1),
                        model,
                        new float[0]),
                dose);
    }

    Checked check(State state) {
        return agreeing(state, problem.source().calculator().dose(pool.with(state.weights), Progress.NONE));
    }

    Checked agreeing(State state, Dose dose) {
        double[] decidingGy = problem.decidingGy(dose);
        float[] residualGy = model.rowsOf(dose);
        for (int k = 0; k < shapes.size(); k++) {
            QuasiNewton.add(residualGy, (float) -state.weights[k], shapes.get(k).gy());
        }
        SampledProblem calibrated = model.calibrated(new FullDoseCheck(List.of(), dose, decidingGy, 0), false);
        return new Checked(
                new State(state.weights, state.penaltyWeights, calibrated, residualGy), dose, missGy(decidingGy));
    }

    /** Of each of the problem's goals; negative where it holds. */
    double[] missGy(double[] decidingGy) {
        List<StructureGoal> goals = problem.structureGoals();
        return IntStream.range(0, decidingGy.length)
                .mapToDouble(g -> goals.get(g).goal().sense().sign()
                        * (decidingGy[g] - goals.get(g).goal().doseGy()))
                .toArray();
    }

    float[] dose(State state) {
        PoolWeights variables = new PoolWeights(shapes, state.residualGy, new float[model.rowCount()], state.weights);
        return variables.dose(variables.variables(state.weights));
    }

    Penalty penalty(State state, Emphasis emphasis, float[] dose) {
        return emphasis.addedTo(state.penaltyWeights.penalty(state.model, dose, state.model.decidingGy(dose)), dose);
    }

    /** So many rounds, and then up to {@code more} while one of the wanted goals seems to lack its margin. */
    State fit(State from, Emphasis emphasis, int rounds, int more, BitSet wanted) {
        PoolWeights variables = new PoolWeights(shapes, from.residualGy, emphasis.rowPrices(), from.weights);
        ProjectedDescent descent = new ProjectedDescent(variables, variables.variables(from.weights));
        PenaltyWeights penaltyWeights = from.penaltyWeights;
        float[] decidingGy = from.model.decidingGy(descent.dose());
        for (int k = 0;
                k < rounds
                        || (k < rounds + more && !holds(from.model.missGy(decidingGy), wanted, FullDoseCheck.MARGIN));
                k++) {
            descent.round(
                    emphasis.addedTo(penaltyWeights.penalty(from.model, descent.dose(), decidingGy), descent.dose()));
            decidingGy = from.model.decidingGy(descent.dose());
            penaltyWeights = penaltyWeights.adapted(from.model, descent.dose(), decidingGy);
        }
        return from.with(variables.weights(descent.x())).with(penaltyWeights);
    }

    /** Fitted and checked, and mended while that shows one of the wanted goals missed, up to so many checks. */
    Checked settled(State from, Emphasis emphasis, int rounds, int checks, BitSet wanted) {
        Checked last = check(fit(from, emphasis, rounds, REPAIR_ROUNDS, wanted));
        for (int k = 1; k < checks && !holds(last.missGy, wanted, 0); k++) {
            last = check(fit(last.state, emphasis, 1, 2 * REPAIR_ROUNDS, wanted));
        }
        return last;
    }

    /** Scaled as a whole until the goal holds, as far as the weights' bounds allow. */
    Checked scaledToMeet(Checked from, int goal) {
        Goal wanted = problem.structureGoals().get(goal).goal();
        Checked last = from;
        for (int k = 0; k < SCALINGS && last.missGy[goal] > 0 && wanted.doseGy() > 0; k++) {
            double sign = wanted.sense().sign();
            double nowGy = wanted.doseGy() + sign * last.missGy[goal];
            double factor = Math.min(MOST_SCALING, (1 - sign * SCALING_ROOM) * wanted.doseGy() / nowGy);
            double[] weights = last.state.weights;
            last = check(last.state.with(IntStream.range(0, weights.length)
                    .mapToDouble(s -> Math.max(
                            shapes.get(s).least(), Math.min(shapes.get(s).most(), factor * weights[s])))
                    .toArray()));
        }
        return last;
    }

    /** The margin is a share of each goal's dose. */
    boolean holds(double[] missGy, BitSet wanted, double margin) {
        return wanted.stream()
                .allMatch(g -> missGy[g]
                                + margin
                                        * problem.structureGoals().get(g).goal().doseGy()
                        <= 0);
    }

    static BitSet met(double[] missGy) {
        BitSet met = new BitSet();
        IntStream.range(0, missGy.length).filter(g -> missGy[g] <= 0).forEach(met::set);
        return met;
    }

    /** The blend of the two that is nearest the first, and meets the wanted goals as the second does. */
    Checked pulledBack(Checked bold, Checked safe, BitSet wanted) {
        Checked best = bold;
        for (double back = 0.02; !holds(best.missGy, wanted, 0); back *= 1.6) {
            if (back >= 1) {
                return safe;
            }
            double[] shares = {1 - back, back};
            double[] weights = IntStream.range(0, shapes.size())
                    .mapToDouble(k -> shares[0] * bold.state.weights[k] + shares[1] * safe.state.weights[k])
                    .toArray();
            Dose dose = Dose.blend(List.of(bold.dose, safe.dose), shares);
            best = new Checked(bold.state.with(weights), dose, missGy(problem.decidingGy(dose)));
        }
        return best;
    }
}
