package apertura.planning.tradeoff;

import apertura.dose.ReducedMatrix;
import apertura.model.Progress;
import apertura.planning.aperture.ApertureShape;
import apertura.planning.aperture.MlcRules;
import apertura.planning.aperture.Pricing;
import apertura.planning.aperture.ShapePrice;
import apertura.planning.aperture.WeightedAperture;
import apertura.planning.corrective.BestDose;
import apertura.planning.descent.Penalty;
import apertura.planning.descent.QuasiNewton;
import apertura.planning.problem.PlanningProblem;
import apertura.planning.run.RunLog;
import apertura.planning.sample.SampledProblem;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Column generation for several plans at once (Salari and Unkelbach, "A column-generation-based method for multi-criteria
 * direct aperture optimization"). Each plan prices an aperture on the pool's beams, and the best join the pool of all.
 * Then the leaves move for the sum of all plans' costs.
 */
final class PoolGrowth {
    private static final int ADDED_AT_ONCE = 10;
    private static final int ROUNDS = 3;
    private static final int LAST_SWEEPS = 15;

    /** In the sum of the costs the balanced plan, which is the first, counts this many times. */
    private static final double BALANCED_SHARE = 4;

    /** The change of dose that a new aperture or a leaf's move brings, as a share of the highest prescription. */
    private static final double CURVATURE_SPAN = 0.02;

    /** Beamlets that change together cost more than each alone. A move is tried with each of these allowances for that. */
    private static final float[] COUPLINGS = {1, 5};

    private final PlanningProblem problem;
    private final SampledProblem model;
    private final ShapePrice price;
    private final List<Emphasis> emphases;
    private final List<WeightedAperture> apertures;
    private final List<Integer> beams;
    private PoolFit fit;
    private List<PoolFit.State> states;

    /** A plan's cost near its present dose. The dose is changed in place. */
    private record Cost(Penalty penalty, float[] rowPrices, float[] dose) {
        float[] slopes() {
            float[] slopes = penalty.gradient(dose);
            QuasiNewton.add(slopes, 1, rowPrices);
            return slopes;
        }
    }

    /** It starts from the problem's start plan, with the leaves on the beamlets' edges. The first emphasis is the balanced plan's. */
    PoolGrowth(PoolFit bare, RunLog log, List<Emphasis> emphases) {
        this.emphases = emphases;
        problem = bare.problem();
        model = bare.model();
        price = new BestDose(problem, log).shapePrice();
        apertures = new ArrayList<>(problem.start(Integer.MAX_VALUE));
        beams = apertures.stream()
                .map(WeightedAperture::beam)
                .distinct()
                .sorted()
                .toList();
        apertures.sort(Comparator.comparingInt(WeightedAperture::beam));
        log.prepare(beams, model::matrix);
        fit = bare;
        fit = bare.on(apertures.stream().map(this::shape).toList());
        double[] weights =
                apertures.stream().mapToDouble(WeightedAperture::weight).toArray();
        states = fit.spread(
                fit.start(weights, problem.source().calculator().dose(fit.pool().with(weights), Progress.NONE)),
                emphases);
    }

    private PoolWeights.Shape shape(WeightedAperture aperture) {
        return new PoolWeights.Shape(
                problem.toPlan(List.of(aperture.withWeight(1))),
                model.dose(aperture.beam(), aperture.shape()),
                fit.leastWeight(),
                Float.MAX_VALUE,
                price.of(rules(aperture), aperture.shape()));
    }

    private MlcRules rules(WeightedAperture aperture) {
        return problem.candidates().get(aperture.beam());
    }

    /** Its shapes' doses are sums of beamlets. */
    PoolFit fit() {
        return fit;
    }

    /** One for each emphasis. */
    List<PoolFit.State> states() {
        return states;
    }

    /** Until the pool has so many apertures, or no plan gains by another. */
    void growTo(int most, RunLog log) {
        int steps = Math.max(0, most - apertures.size() + ADDED_AT_ONCE - 1) / ADDED_AT_ONCE + LAST_SWEEPS;
        for (int step = 0; step < steps && !log.stopRequested(); step++) {
            log.progress().report("Shaping the pool of apertures", (double) step / steps);
            if (apertures.size() < most) {
                offers(Math.min(ADDED_AT_ONCE, most - apertures.size())).forEach(this::add);
                refit();
            }
            moveLeaves();
            refit();
        }
    }

    private void refit() {
        states = problem.workers()
                .map(states.size(), p -> fit.fit(states.get(p), emphases.get(p), ROUNDS, 0, new BitSet()));
    }

    private Cost cost(int plan) {
        float[] dose = fit.dose(states.get(plan));
        return new Cost(
                fit.penalty(states.get(plan), emphases.get(plan), dose),
                emphases.get(plan).rowPrices(),
                dose);
    }

    private float[] curvatures(Cost cost) {
        return cost.penalty.curvatures(cost.dose, (float) (CURVATURE_SPAN * fit.topGy()));
    }

    private static double share(int plan) {
        return plan == 0 ? BALANCED_SHARE : 1;
    }

    /** Each plan offers the cheapest shape of one beam: the one that gains most by a Newton step in its weight alone. */
    private List<WeightedAperture> offers(int count) {
        record Bid(WeightedAperture aperture, double gain) {}
        return problem
                .workers()
                .map(states.size(), p -> {
                    Cost cost = cost(p);
                    float[] slopes = cost.slopes();
                    float[] curvatures = curvatures(cost);
                    return beams.stream()
                            .map(beam -> {
                                MlcRules rules = problem.candidates().get(beam);
                                float[] prices = model.matrix(beam).price(slopes);
                                ApertureShape shape = price.trimmed(rules, Pricing.cheapest(rules, prices), prices);
                                float[] gy = model.dose(beam, shape);
                                double slope = Math.min(0, PoolWeights.dot(gy, slopes) + price.of(rules, shape));
                                double curvature = IntStream.range(0, gy.length)
                                        .mapToDouble(row -> curvatures[row] * gy[row] * gy[row])
                                        .sum();
                                return new Bid(
                                        new WeightedAperture(beam, shape, 1),
                                        share(p) * slope * slope / (curvature + Double.MIN_NORMAL));
                            })
                            .max(Comparator.comparingDouble(Bid::gain))
                            .orElseThrow();
                })
                .stream()
                .filter(bid -> bid.gain > 0)
                .sorted(Comparator.comparingDouble(Bid::gain).reversed())
                .map(Bid::aperture)
                .distinct()
                .limit(count)
                .toList();
    }

    /** It goes after its beam's others, with the least weight in every plan. */
    private void add(WeightedAperture aperture) {
        int place = (int) apertures.stream()
                .filter(other -> other.beam() <= aperture.beam())
                .count();
        List<PoolWeights.Shape> shapes = new ArrayList<>(fit.shapes());
        apertures.add(place, aperture);
        shapes.add(place, shape(aperture));
        states = states.stream()
                .map(state -> state.with(IntStream.range(0, shapes.size())
                        .mapToDouble(k -> k == place ? fit.leastWeight() : state.weights()[k < place ? k : k - 1])
                        .toArray()))
                .toList();
        fit = fit.on(shapes);
    }

    private void moveLeaves() {
        List<Cost> costs = problem.workers().map(states.size(), this::cost);
        List<PoolWeights.Shape> shapes = new ArrayList<>(fit.shapes());
        for (int beam : beams) {
            ReducedMatrix matrix = model.matrix(beam);
            List<float[]> squares =
                    problem.workers().map(costs.size(), p -> matrix.priceSquares(curvatures(costs.get(p))));
            List<float[]> slopes = List.of();
            for (int k = 0; k < apertures.size(); k++) {
                if (apertures.get(k).beam() == beam) {
                    slopes = slopes.isEmpty()
                            ? problem.workers()
                                    .map(
                                            costs.size(),
                                            p -> matrix.price(costs.get(p).slopes()))
                            : slopes;
                    for (float coupling : COUPLINGS) {
                        if (moveIfBetter(k, proposal(k, slopes, squares, coupling), shapes, costs)) {
                            slopes = List.of();
                            break;
                        }
                    }
                }
            }
        }
        fit = fit.on(shapes);
    }

    /** The best shape under a quadratic model of what each beamlet's opening or closing costs all plans. */
    private ApertureShape proposal(int k, List<float[]> slopes, List<float[]> squares, float coupling) {
        MlcRules rules = rules(apertures.get(k));
        ApertureShape shape = apertures.get(k).shape();
        float[] prices = new float[slopes.get(0).length];
        float[] changing = new float[prices.length];
        double total = 0;
        for (int p = 0; p < states.size(); p++) {
            double weight = states.get(p).weights()[k];
            QuasiNewton.add(prices, (float) (share(p) * weight), slopes.get(p));
            QuasiNewton.add(changing, (float) (share(p) * weight * weight * coupling / 2), squares.get(p));
            total += share(p) * weight;
        }
        for (int row = 0; row < rules.rowCount(); row++) {
            float[] edges = price.ofPositions(rules, shape, row);
            int[] columns = rules.columns(row);
            for (int i = 0; i < columns.length; i++) {
                prices[columns[i]] += (float) total * edges[i] + (shape.opens(row, i) ? -1 : 1) * changing[columns[i]];
            }
        }
        return Pricing.cheapest(rules, prices);
    }

    private boolean moveIfBetter(int k, ApertureShape proposed, List<PoolWeights.Shape> shapes, List<Cost> costs) {
        WeightedAperture moved = new WeightedAperture(apertures.get(k).beam(), proposed, 1);
        if (proposed.isEmpty() || proposed.equals(apertures.get(k).shape())) {
            return false;
        }
        PoolWeights.Shape next = shape(moved);
        float[] change = next.gy().clone();
        QuasiNewton.add(change, -1, shapes.get(k).gy());
        double rise = problem
                .workers()
                .map(costs.size(), p -> {
                    Cost cost = costs.get(p);
                    float weight = (float) states.get(p).weights()[k];
                    return share(p)
                            * (cost.penalty.along(cost.dose, change, weight)
                                    - cost.penalty.value(cost.dose)
                                    + weight
                                            * (PoolWeights.dot(change, cost.rowPrices)
                                                    + next.price()
                                                    - shapes.get(k).price()));
                })
                .stream()
                .mapToDouble(part -> part)
                .sum();
        if (rise < 0) {
            apertures.set(k, moved);
            shapes.set(k, next);
            IntStream.range(0, costs.size())
                    .forEach(p -> QuasiNewton.add(
                            costs.get(p).dose, (float) states.get(p).weights()[k], change));
        }
        return rise < 0;
    }
}
