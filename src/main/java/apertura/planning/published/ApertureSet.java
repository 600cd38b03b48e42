package apertura.planning.published;

import apertura.planning.aperture.CandidateBeams;
import apertura.planning.aperture.MlcRules;
import apertura.planning.aperture.Pricing;
import apertura.planning.aperture.ShapePrice;
import apertura.planning.aperture.WeightedAperture;
import apertura.planning.corrective.SizeLimit;
import apertura.planning.corrective.WorkingPlan;
import apertura.planning.problem.PlanningProblem;
import apertura.planning.sample.SampledProblem;
import apertura.solver.LinearOracle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The published models' feasible set, Σy ≤ 1 over all apertures, as a linear oracle. A point holds the dose on the
 * reduced rows in units of the highest prescription, then each beam's total y, then the y of each aperture generated so
 * far. Costs hold each beam's beamlet prices in place of the dose.
 */
public final class ApertureSet implements LinearOracle {
    private final PlanningProblem problem;
    private final SampledProblem model;
    private final CandidateBeams candidates;

    private final int capacity;
    private final double simplexWeight;
    private final int[] firstCost;
    /** Every aperture generated, at unit weight, in the order of its coordinate. */
    private final List<WeightedAperture> generated = new ArrayList<>();

    private final Set<Integer> usedBeams = new TreeSet<>();
    private final Set<Integer> live = new TreeSet<>();
    private final double[] start;

    private SizeLimit room;
    /** The beams at which an angle may open. */
    private List<Integer> priced;

    private @Nullable WorkingPlan corrected;
    private @Nullable WeightedAperture chosen;
    private double anglePrice;

    ApertureSet(
            PlanningProblem problem,
            double totalWeight,
            List<WeightedAperture> startSegments,
            int maxApertures,
            int iterations) {
        this(problem, problem.model(), totalWeight, startSegments, maxApertures, iterations);
    }

    /** For a corrective run, whose iterate is always a working plan with at most so many apertures on these rows. */
    ApertureSet(PlanningProblem problem, SampledProblem model, int maxApertures) {
        this(problem, model, problem.scales().simplexWeight(), List.of(), maxApertures, maxApertures + 1);
    }

    private ApertureSet(
            PlanningProblem problem,
            SampledProblem model,
            double totalWeight,
            List<WeightedAperture> startSegments,
            int maxApertures,
            int iterations) {
        this.problem = problem;
        this.model = model;
        room = new SizeLimit(problem.limits().maxAngles(), maxApertures);
        priced = IntStream.range(0, problem.candidates().size()).boxed().toList();
        candidates = problem.candidates();
        capacity = startSegments.size() + iterations;
        simplexWeight = Math.max(
                totalWeight,
                startSegments.stream().mapToDouble(WeightedAperture::weight).sum());
        firstCost = new int[candidates.size() + 1];
        for (int b = 0; b < candidates.size(); b++) {
            firstCost[b + 1] =
                    firstCost[b] + candidates.get(b).beam().beamlets().size();
        }
        start = new double[dimension()];
        for (WeightedAperture segment : startSegments) {
            addVertex(start, segment.withWeight(1), segment.weight() / simplexWeight);
        }
        moved(start);
    }

    double[] start() {
        return start;
    }

    SampledProblem model() {
        return model;
    }

    /** The point of a plan that corrective steps have changed. The apertures generated before are forgotten. */
    double[] pointOf(WorkingPlan working, SizeLimit limit, List<Integer> shortlist) {
        corrected = working;
        room = limit;
        priced = shortlist;
        generated.clear();
        double[] x = new double[dimension()];
        for (int row = 0; row < model.rowCount(); row++) {
            x[row] = working.dose()[row] / problem.scales().topGy();
        }
        for (WeightedAperture segment : working.segments()) {
            x[beamCoordinate(segment.beam())] += segment.weight() / simplexWeight;
            x[apertureCoordinate(generated.size())] = segment.weight() / simplexWeight;
            generated.add(segment.withWeight(1));
        }
        moved(x);
        return x;
    }

    /** The aperture of the last vertex, if it is a new one. */
    Optional<WeightedAperture> entering() {
        return Optional.ofNullable(chosen).filter(aperture -> !live.contains(generated.indexOf(aperture)));
    }

    /** What the budget's multiplier charged for a unit of Σ max y at the last pricing call. */
    double anglePrice() {
        return anglePrice;
    }

    int dimension() {
        return apertureCoordinate(capacity);
    }

    int beamCoordinate(int beam) {
        return model.rowCount() + beam;
    }

    int apertureCoordinate(int index) {
        return beamCoordinate(candidates.size()) + index;
    }

    int beamCount() {
        return candidates.size();
    }

    List<WeightedAperture> generated() {
        return generated;
    }

    int apertureCount() {
        return live.size();
    }

    /** Tells the set where the iterate is, since the limits count only apertures with weight. */
    void moved(double[] x) {
        live.clear();
        usedBeams.clear();
        for (int i = 0; i < generated.size(); i++) {
            if (x[apertureCoordinate(i)] > 0) {
                live.add(i);
                usedBeams.add(generated.get(i).beam());
            }
        }
    }

    List<WeightedAperture> segments(double[] x) {
        return live.stream()
                .map(i -> generated.get(i).withWeight(simplexWeight * x[apertureCoordinate(i)]))
                .toList();
    }

    float[] doseGy(double[] x) {
        float[] dose = new float[model.rowCount()];
        for (int row = 0; row < dose.length; row++) {
            dose[row] = (float) (x[row] * problem.scales().topGy());
        }
        return dose;
    }

    /** Once the angle limit is reached, only the angles in use. */
    private List<Integer> openBeams() {
        long missing = candidates.required().stream()
                .filter(beam -> !usedBeams.contains(beam))
                .count();
        boolean full = usedBeams.size() + missing >= room.angles();
        return IntStream.range(0, candidates.size())
                .filter(b -> (!full && priced.contains(b))
                        || usedBeams.contains(b)
                        || candidates.required().contains(b))
                .boxed()
                .toList();
    }

    @Override
    public double[] costs(double[] gradient) {
        float[] rows = new float[model.rowCount()];
        for (int row = 0; row < rows.length; row++) {
            rows[row] =
                    (float) (gradient[row] * simplexWeight / problem.scales().topGy());
        }
        int beamlets = firstCost[candidates.size()];
        double[] costs = new double[beamlets + gradient.length - rows.length];
        System.arraycopy(gradient, rows.length, costs, beamlets, gradient.length - rows.length);
        List<Integer> beams = openBeams();
        List<float[]> prices = problem.workers()
                .map(
                        beams.size(),
                        i -> corrected == null
                                ? model.pricing(beams.get(i)).price(rows)
                                : model.matrix(beams.get(i)).price(rows));
        for (int i = 0; i < beams.size(); i++) {
            for (int j = 0; j < prices.get(i).length; j++) {
                costs[firstCost[beams.get(i)] + j] = prices.get(i)[j];
            }
        }
        return costs;
    }

    private float[] prices(double[] costs, int beam) {
        float[] prices = new float[firstCost[beam + 1] - firstCost[beam]];
        for (int j = 0; j < prices.length; j++) {
            prices[j] = (float) costs[firstCost[beam] + j];
        }
        return prices;
    }

    @Override
    public double[] argmin(double[] costs) {
        anglePrice = Arrays.stream(
                        costs, firstCost[candidates.size()], firstCost[candidates.size()] + candidates.size())
                .max()
                .orElse(0);
        chosen = cheapest(costs);
        double[] vertex = new double[dimension()];
        if (chosen != null) {
            addVertex(vertex, chosen, 1);
        }
        return vertex;
    }

    /** Null for the origin, which is a vertex too. A required beam without an aperture comes first. */
    private @Nullable WeightedAperture cheapest(double[] costs) {
        Optional<Integer> missing = candidates.required().stream()
                .filter(beam -> !usedBeams.contains(beam))
                .findFirst();
        if (missing.isPresent() && live.size() < room.apertures()) {
            WeightedAperture offer = offer(missing.get(), costs);
            return offer.shape().isEmpty()
                    ? new WeightedAperture(offer.beam(), candidates.openField(offer.beam()), 1)
                    : offer;
        }
        List<Integer> beams = openBeams();
        List<WeightedAperture> offers = live.size() >= room.apertures()
                ? live.stream().map(generated::get).toList()
                : problem.workers().map(beams.size(), i -> offer(beams.get(i), costs));
        WeightedAperture best = null;
        double least = 0;
        for (WeightedAperture offer : offers) {
            MlcRules rules = candidates.get(offer.beam());
            double cost = rules.price(offer.shape(), prices(costs, offer.beam()))
                    + outlinePrice().of(rules, offer.shape())
                    + costs[firstCost[candidates.size()] + offer.beam()];
            if (cost < least && !offer.shape().isEmpty()) {
                least = cost;
                best = offer;
            }
        }
        return best;
    }

    private WeightedAperture offer(int beam, double[] costs) {
        float[] prices = prices(costs, beam);
        return new WeightedAperture(
                beam,
                outlinePrice().trimmed(candidates.get(beam), Pricing.cheapest(candidates.get(beam), prices), prices),
                1);
    }

    /** The working plan's price on a shape, in the costs' unit. */
    private ShapePrice outlinePrice() {
        return corrected == null
                ? ShapePrice.NONE
                : new ShapePrice(corrected.shapePrice().perEdgeMm()
                        * simplexWeight
                        / Math.pow(problem.scales().topGy(), 2));
    }

    /** The price of a new angle is left out: it is no subgradient over the apertures not yet generated. */
    @Override
    public double lowerBound(double[] costs) {
        return openBeams().stream()
                .mapToDouble(b -> Pricing.least(candidates.get(b), prices(costs, b)))
                .min()
                .orElse(0);
    }

    private void addVertex(double[] x, WeightedAperture aperture, double y) {
        int index = generated.indexOf(aperture);
        if (index < 0) {
            index = generated.size();
            generated.add(aperture);
        }
        float[] dose = model.dose(aperture.beam(), aperture.shape());
        for (int row = 0; row < dose.length; row++) {
            x[row] += y * simplexWeight / problem.scales().topGy() * dose[row];
        }
        x[beamCoordinate(aperture.beam())] += y;
        x[apertureCoordinate(index)] += y;
    }
}
