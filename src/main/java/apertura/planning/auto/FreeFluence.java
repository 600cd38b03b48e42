package apertura.planning.auto;

import apertura.dose.Dose;
import apertura.planning.aperture.BeamletEdges;
import apertura.planning.aperture.MlcRules;
import apertura.planning.aperture.ShapePrice;
import apertura.planning.aperture.WeightedAperture;
import apertura.planning.descent.Penalty;
import apertura.planning.descent.QuasiNewton;
import apertura.planning.objective.PenaltyWeights;
import apertura.planning.problem.PlanningProblem;
import apertura.planning.sample.SampledProblem;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A weight for every beamlet of some beams, optimised by projected L-BFGS. The problem is nearly convex, so it shows which
 * angles matter and what their apertures should add up to. A fluence's variation is the least outline that its apertures
 * can have, and is priced as such.
 */
final class FreeFluence {
    /** Differences of fluence below this many open fields are priced quadratically. */
    private static final double SMOOTH = 0.04;

    /** The change of dose over which curvature is measured, as a share of the highest prescription. */
    private static final double FLUENCE_CURVATURE_SPAN = 0.1;

    /** Before any curvature is known, the steepest beamlet changes by this share of a beam's usual weight. */
    private static final double FIRST_STEP = 0.2;

    private static final int STEPS_PER_ROUND = 5;

    private final PlanningProblem problem;
    private final SampledProblem model;
    private final double perEdgeMm;
    private final List<Integer> beams;

    /** Where each beam's beamlets begin among the weights. */
    private final int[] first;

    private final float[] weights;
    private final float[] dose;

    /** 1 for a beamlet that the leaves can open, and otherwise 0. */
    private final float[] usable;

    private final QuasiNewton inverse;
    private PenaltyWeights penaltyWeights;
    private double[] missGy = new double[0];
    private Penalty penalty = new Penalty(0);

    /** {@code start} gives each beam's fluence. */
    FreeFluence(
            PlanningProblem problem,
            SampledProblem model,
            PenaltyWeights penaltyWeights,
            double perEdgeMm,
            List<Integer> beams,
            IntFunction<float[]> start) {
        this.problem = problem;
        this.model = model;
        this.penaltyWeights = penaltyWeights;
        this.perEdgeMm = perEdgeMm;
        this.beams = List.copyOf(beams);
        first = new int[beams.size() + 1];
        for (int b = 0; b < beams.size(); b++) {
            first[b + 1] = first[b]
                    + problem.candidates().get(beams.get(b)).beam().beamlets().size();
        }
        weights = joined(start);
        dose = doseOf(weights);
        QuasiNewton.add(dose, 1, model.residualGy());
        refresh(false);
        usable = joined(beam -> fieldOf(problem.candidates().get(beam)));
        inverse = new QuasiNewton();
    }

    private static float[] fieldOf(MlcRules rules) {
        float[] usable = new float[rules.beam().beamlets().size()];
        for (int row = 0; row < rules.rowCount(); row++) {
            for (int j : rules.columns(row)) {
                usable[j] = 1;
            }
        }
        return usable;
    }

    /** The fluence that these apertures give. */
    static FreeFluence from(
            PlanningProblem problem,
            SampledProblem model,
            PenaltyWeights penaltyWeights,
            ShapePrice price,
            List<WeightedAperture> apertures) {
        List<Integer> beams = apertures.stream()
                .map(WeightedAperture::beam)
                .distinct()
                .sorted()
                .toList();
        return new FreeFluence(problem, model, penaltyWeights, price.perEdgeMm(), beams, beam -> {
            MlcRules rules = problem.candidates().get(beam);
            float[] fluence = new float[rules.beam().beamlets().size()];
            for (WeightedAperture aperture : apertures) {
                for (int j : aperture.beam() == beam ? rules.open(aperture.shape()) : new int[0]) {
                    fluence[j] += (float) aperture.weight();
                }
            }
            return fluence;
        });
    }

    /** The same fluence on a sample that is focused on its dose, and in agreement with that. */
    FreeFluence focused() {
        Dose exact = problem.dose(
                beams.stream()
                        .map(beam -> problem.candidates().get(beam).beam())
                        .toList(),
                IntStream.range(0, beams.size())
                        .mapToObj(b -> IntStream.range(first[b], first[b + 1])
                                .mapToDouble(j -> weights[j])
                                .toArray())
                        .toList());
        SampledProblem other = problem.focusedOn(exact);
        return on(other.corrected(other.rowsOf(exact), on(other, beams).dose), beams);
    }

    /** The same fluence on some of the beams, perhaps with other rows. */
    FreeFluence on(SampledProblem other, List<Integer> kept) {
        return new FreeFluence(problem, other, penaltyWeights, perEdgeMm, kept, this::of);
    }

    List<Integer> beams() {
        return beams;
    }

    SampledProblem model() {
        return model;
    }

    PenaltyWeights penaltyWeights() {
        return penaltyWeights;
    }

    float[] dose() {
        return dose;
    }

    float[] of(int beam) {
        int b = beams.indexOf(beam);
        return Arrays.copyOfRange(weights, first[b], first[b + 1]);
    }

    /** The penalty's slope in each beamlet's weight. */
    float[] slopes(int beam) {
        return model.matrix(beam).price(penalty.gradient(dose));
    }

    float[] curvatures(int beam) {
        return model.matrix(beam)
                .priceSquares(penalty.curvatures(dose, (float) (FLUENCE_CURVATURE_SPAN * penaltyWeights.topGy())));
    }

    private float[] joined(IntFunction<float[]> ofBeam) {
        List<float[]> parts = problem.workers().map(beams.size(), b -> ofBeam.apply(beams.get(b)));
        float[] all = new float[first[beams.size()]];
        for (int b = 0; b < parts.size(); b++) {
            System.arraycopy(parts.get(b), 0, all, first[b], parts.get(b).length);
        }
        return all;
    }

    private float[] doseOf(float[] x) {
        float[] sum = new float[model.rowCount()];
        for (float[] part : problem.workers()
                .map(beams.size(), b -> model.matrix(beams.get(b)).times(x, first[b]))) {
            QuasiNewton.add(sum, 1, part);
        }
        return sum;
    }

    private void refresh(boolean adapt) {
        float[] deciding = model.decidingGy(dose);
        penaltyWeights = adapt ? penaltyWeights.adapted(model, dose, deciding) : penaltyWeights;
        penalty = penaltyWeights.penalty(model, dose, deciding);
        missGy = model.missGy(deciding);
    }

    double cost() {
        return penalty.value(dose) + variation(weights, null);
    }

    /** A few steps, after which the penalty weights move towards the goals that need it. */
    void round(boolean adapt) {
        double cost = cost();
        float[] gradient = gradient();
        for (int k = 0; k < STEPS_PER_ROUND; k++) {
            float[] step = direction(gradient);
            cost = advance(step, cost, QuasiNewton.dot(step, gradient));
            float[] next = gradient();
            float[] change = next.clone();
            for (int j = 0; j < change.length; j++) {
                change[j] = step[j] == 0 ? 0 : next[j] - gradient[j];
            }
            inverse.learn(step, change);
            gradient = next;
        }
        refresh(adapt);
    }

    private float[] gradient() {
        float[] byRow = penalty.gradient(dose);
        float[] gradient = joined(beam -> model.matrix(beam).price(byRow));
        variation(weights, gradient);
        return gradient;
    }

    /** A step that keeps every weight at 0 or above, and moves none against its own slope at the bound. */
    private float[] direction(float[] gradient) {
        float[] free = new float[gradient.length];
        for (int j = 0; j < free.length; j++) {
            free[j] = weights[j] <= 0 && gradient[j] > 0 ? 0 : usable[j] * gradient[j];
        }
        for (int attempt = 0; ; attempt++) {
            float[] step =
                    inverse.times(free, (float) (FIRST_STEP * problem.scales().openFieldWeight() / beams.size()));
            for (int j = 0; j < step.length; j++) {
                step[j] = free[j] == 0 ? 0 : Math.max(-weights[j], -step[j]);
            }
            if (attempt > 0 || QuasiNewton.dot(step, gradient) < 0) {
                return step;
            }
            inverse.forget();
        }
    }

    /** Goes as far along the step as pays, scales the step to that, and returns the new cost. */
    private double advance(float[] step, double cost, double slope) {
        float[] change = doseOf(step);
        float length = 1;
        for (int trial = 0; trial < 10 && slope < 0; trial++) {
            float[] moved = weights.clone();
            QuasiNewton.add(moved, length, step);
            double next = penalty.along(dose, change, length) + variation(moved, null);
            if (next < cost + 0.1 * length * slope) {
                for (int j = 0; j < step.length; j++) {
                    step[j] *= length;
                    weights[j] = Math.max(0, moved[j]);
                }
                QuasiNewton.add(dose, length, change);
                return next;
            }
            length *= (float) Math.max(0.1, -slope * length / (2 * (next - cost - slope * length)));
        }
        Arrays.fill(step, 0);
        inverse.forget();
        return cost;
    }

    /** The price of the smoothed total variation. Its gradient is added to the one given. */
    private double variation(float[] x, float @Nullable [] gradient) {
        float smooth = (float) (SMOOTH * problem.scales().openFieldWeight());
        double sum = 0;
        for (int b = 0; b < beams.size(); b++) {
            BeamletEdges edges = problem.candidates().get(beams.get(b)).edges();
            for (int e = 0; e < edges.first().length; e++) {
                int i = first[b] + edges.first()[e];
                int j = edges.second()[e] < 0 ? -1 : first[b] + edges.second()[e];
                float difference = j < 0 ? x[i] : x[i] - x[j];
                float size = (float) Math.sqrt(difference * difference + smooth * smooth);
                sum += edges.lengthsMm()[e] * (size - smooth);
                if (gradient != null) {
                    float slope = (float) perEdgeMm * edges.lengthsMm()[e] * difference / size;
                    gradient[i] += slope;
                    if (j >= 0) {
                        gradient[j] -= slope;
                    }
                }
            }
        }
        return perEdgeMm * sum;
    }

    /** Of each goal, after the last round. */
    double[] missGy() {
        return missGy;
    }
}
