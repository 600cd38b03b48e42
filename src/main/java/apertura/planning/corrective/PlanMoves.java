package apertura.planning.corrective;

import apertura.dose.Kernels;
import apertura.model.BeamAngle;
import apertura.planning.aperture.ApertureShape;
import apertura.planning.aperture.CandidateBeams;
import apertura.planning.aperture.Pricing;
import apertura.planning.aperture.WeightedAperture;
import apertura.planning.problem.PlanningProblem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** The changes that a search makes to a working plan, and the automatic planner's pricing. All but the angle moves stay on the beams in use. */
public final class PlanMoves implements Pricer {
    /** New angles are priced among this many spread beams; turning a beam reaches the ones between. */
    private static final int SHORTLIST = 16;

    /** An angle this near to one in use is worth little more than that one. */
    private static final double NEAR_DEG = 35;

    /** What is left of an angle's worth when it exactly opposes one in use. */
    private static final double OPPOSED = 0.4;

    /** The change of dose that a new aperture brings, as a share of the highest prescription. */
    private static final double ENTRY_CURVATURE_SPAN = 0.02;

    private static final int NEWTON_STEPS = 2;

    /** In a larger plan one aperture at the least weight does too little harm to be worth a trial without it. */
    private static final int FEW = 30;

    private final PlanningProblem problem;
    private final CandidateBeams candidates;
    private final List<Integer> shortlist;
    private final double leastWeight;

    public PlanMoves(PlanningProblem problem) {
        this.problem = problem;
        candidates = problem.candidates();
        shortlist = candidates.spread(SHORTLIST);
        leastWeight = problem.limits().leastWeight();
    }

    public List<Integer> shortlist() {
        return shortlist;
    }

    /** A new angle while there is room for one, and otherwise an aperture. */
    @Override
    public void price(WorkingPlan working, SizeLimit room) {
        if (working.size() < room.apertures() && !(working.beams().size() < room.angles() && addAngle(working, 0))) {
            addAperture(working);
        }
    }

    /** Adds an aperture that was priced elsewhere. One that the cost has no use for starts small, and its leaves may yet mend it. */
    public void enter(WorkingPlan working, WeightedAperture aperture) {
        if (!addBest(working, working.penalty().gradient(working.dose()), List.of(aperture))) {
            working.add(aperture.withWeight(problem.limits().requiredWeight()));
        }
    }

    /** Moves the leaves, then re-optimises the weights. */
    void correct(WorkingPlan working, Random random) {
        LeafStep.sweep(working, random);
        weigh(working);
        dropIfHeldUp(working);
    }

    /** An aperture that the least weight holds up goes if the plan is better without it. */
    private void dropIfHeldUp(WorkingPlan working) {

        if (working.size() > 1
                && working.size() <= FEW
                && Arrays.stream(working.weights()).anyMatch(w -> w <= leastWeight * (1 + 1e-9))) {
            spare(working).stream()
                    .filter(k -> working.segment(k).weight() <= leastWeight * (1 + 1e-9))
                    .findFirst()
                    .ifPresent(k -> {
                        WorkingPlan without = new WorkingPlan(working);
                        without.remove(k);
                        weigh(without);
                        if (without.cost() < working.cost()) {
                            working.remove(k);
                            weigh(working);
                        }
                    });
        }
    }

    /** Re-optimises the weights, and drops the apertures that end with none. */
    public void weigh(WorkingPlan working) {
        weigh(working, NEWTON_STEPS);
    }

    void weigh(WorkingPlan working, int steps) {

        double[] floors = new double[working.size()];
        Arrays.fill(floors, leastWeight);
        for (int beam : candidates.required()) {
            Arrays.stream(working.segmentsOn(beam))
                    .boxed()
                    .max(Comparator.comparingDouble(k -> working.segment(k).weight()))
                    .ifPresent(k -> floors[k] = problem.limits().requiredWeight());
        }
        WeightStep.improve(working, floors, steps);
        for (int k = working.size() - 1; k >= 0; k--) {
            if (working.segment(k).weight() <= 1e-6 * problem.scales().openFieldWeight()) {
                working.remove(k);
            }
        }
    }

    /** Adds the priced aperture on a beam in use that promises most, if any has a negative price. */
    private void addAperture(WorkingPlan working) {
        float[] gradient = working.penalty().gradient(working.dose());
        List<WeightedAperture> offers = new ArrayList<>();
        for (int beam : working.beams()) {
            float[] prices = working.model().matrix(beam).price(gradient);
            if (leastWeight > 0) {
                // An aperture cannot enter with a small weight, so each beamlet is priced at the least weight instead.
                float[] squares = working.model().matrix(beam).priceSquares(curvatures(working));
                for (int j = 0; j < prices.length; j++) {
                    prices[j] += (float) (0.5 * leastWeight * squares[j]);
                }
            }
            offers.add(new WeightedAperture(
                    beam,
                    working.shapePrice()
                            .trimmed(candidates.get(beam), Pricing.cheapest(candidates.get(beam), prices), prices),
                    0));
        }
        addBest(working, gradient, offers);
    }

    /** Adds an aperture at a new angle; {@code rank} 0 takes the most promising angle, 1 the next, and so on. */
    boolean addAngle(WorkingPlan working, int rank) {
        float[] gradient = working.penalty().gradient(working.dose());
        List<Integer> used = working.beams();
        List<Integer> open =
                shortlist.stream().filter(beam -> !used.contains(beam)).toList();
        record Offer(WeightedAperture segment, double worth) {}
        List<Offer> offers = problem.workers().map(open.size(), i -> {
            int beam = open.get(i);
            // On the first sample's rows, which begin every later one: no beam is reduced again just to be priced.
            float[] prices = problem.model().matrix(beam).price(gradient);
            ApertureShape shape = Pricing.cheapest(candidates.get(beam), prices);
            return new Offer(
                    new WeightedAperture(beam, shape, 0),
                    -candidates.get(beam).price(shape, prices) * novelty(beam, used));
        });
        List<WeightedAperture> ranked = offers.stream()
                .filter(o -> o.worth() > 0)
                .sorted(Comparator.comparingDouble(o -> -o.worth()))
                .map(Offer::segment)
                .toList();
        return !ranked.isEmpty() && addBest(working, gradient, List.of(ranked.get(Math.min(rank, ranked.size() - 1))));
    }

    /** From 0 to 1. An opposed beam sees the same projection, so it adds less than one from the side. */
    private double novelty(int beam, List<Integer> used) {
        double novelty = 1;
        for (int other : used) {
            double degrees = candidates.degrees(beam, other);
            novelty *= Math.min(1, degrees / NEAR_DEG) * Math.min(1, OPPOSED + (180 - degrees) / NEAR_DEG);
        }
        return novelty;
    }

    /** By the gain of a Newton step in the new weight alone. */
    private boolean addBest(WorkingPlan working, float[] gradient, List<WeightedAperture> offers) {
        float[] curvatures = curvatures(working);
        WeightedAperture best = null;
        double bestGain = 0;
        for (WeightedAperture offer : offers) {
            float[] unit = working.model().dose(offer.beam(), offer.shape());
            double slope = Kernels.BEST.dot(unit, gradient, unit.length)
                    + working.shapePrice().of(candidates.get(offer.beam()), offer.shape());
            double curvature = weightedSquare(unit, curvatures);
            if (slope < 0 && slope * slope / curvature > bestGain) {
                bestGain = slope * slope / curvature;
                best = offer.withWeight(-slope / curvature);
            }
        }
        if (best != null) {
            working.add(best);
        }
        return best != null;
    }

    private float[] curvatures(WorkingPlan working) {
        return working.penalty().curvatures(working.dose(), (float)
                (ENTRY_CURVATURE_SPAN * problem.scales().topGy()));
    }

    private static double weightedSquare(float[] values, float[] weights) {
        float[] weighted = new float[values.length];
        for (int row = 0; row < values.length; row++) {
            weighted[row] = weights[row] * values[row];
        }
        return Kernels.BEST.dot(weighted, values, values.length);
    }

    /** A random change of angles: kind 1 turns a beam a little, 2 turns one further, and 3 removes one. */
    public void shake(WorkingPlan working, int kind, Random random) {
        List<Integer> beams = spareBeams(working);
        if (beams.isEmpty()) {
            removeApertures(working, 1 + random.nextInt(2), random.nextInt(3));
        } else if (kind == 3 && working.beams().size() > 1) {
            removeBeam(working, beams.get(random.nextInt(beams.size())));
        } else {
            turn(
                    working,
                    beams.get(random.nextInt(beams.size())),
                    (random.nextBoolean() ? 1 : -1) * (4 + random.nextInt(kind == 1 ? 8 : 24)));
        }
        working.refresh();
    }

    /** Removes the least useful apertures one by one; the first time, it passes over {@code skip} of them. */
    public void removeApertures(WorkingPlan working, int count, int skip) {
        for (int k = 0; k < count && working.size() > 1; k++) {
            List<Integer> spare = spare(working);
            if (!spare.isEmpty()) {
                working.remove(spare.get(Math.min(k == 0 ? skip : 0, spare.size() - 1)));
                weigh(working);
            }
        }
    }

    /** The apertures that may go, least useful first. A required beam keeps its last. */
    List<Integer> spare(WorkingPlan working) {
        return WeightStep.byUsefulness(working).stream()
                .filter(k -> !candidates.required().contains(working.segment(k).beam())
                        || working.segmentsOn(working.segment(k).beam()).length > 1)
                .toList();
    }

    /** The beams that may go, lightest first. */
    public List<Integer> spareBeams(WorkingPlan working) {
        return working.beams().stream()
                .filter(beam -> !candidates.required().contains(beam))
                .sorted(Comparator.comparingDouble(beam -> Arrays.stream(working.segmentsOn(beam))
                        .mapToDouble(k -> working.segment(k).weight())
                        .sum()))
                .toList();
    }

    public List<WeightedAperture> removeBeam(WorkingPlan working, int beam) {
        List<WeightedAperture> removed = new ArrayList<>();
        for (int k = working.size() - 1; k >= 0; k--) {
            if (working.segment(k).beam() == beam) {
                removed.add(working.remove(k));
            }
        }
        return removed;
    }

    /** Carries a beam's apertures over to the unused beam nearest to so many degrees further round. */
    void turn(WorkingPlan working, int beam, double degrees) {
        BeamAngle wanted = new BeamAngle(
                candidates.angle(beam).gantryDeg() + degrees,
                candidates.angle(beam).couchDeg());
        List<Integer> used = working.beams();
        IntStream.range(0, candidates.size())
                .boxed()
                .filter(other -> !used.contains(other))
                .min(Comparator.comparingDouble(other -> candidates.angle(other).degreesTo(wanted)))
                .ifPresent(other -> {
                    for (WeightedAperture segment : removeBeam(working, beam)) {
                        ApertureShape shape = candidates
                                .get(other)
                                .nearest(candidates.get(beam).leaves(segment.shape()));
                        if (!shape.isEmpty()) {
                            working.add(new WeightedAperture(other, shape, segment.weight()));
                        }
                    }
                });
    }
}
