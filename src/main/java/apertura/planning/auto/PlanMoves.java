package apertura.planning.auto;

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

/** The changes that the automatic planner makes to a draft. All but the angle moves stay on the beams in use. */
final class PlanMoves {
    /** New angles are priced among this many spread beams; turning a beam reaches the ones between. */
    private static final int SHORTLIST = 16;

    /** An angle this near to one in use is worth little more than that one. */
    private static final double NEAR_DEG = 35;

    /** What is left of an angle's worth when it exactly opposes one in use. */
    private static final double OPPOSED = 0.4;

    /** The change of dose that a new aperture brings, as a share of the highest prescription. */
    private static final double REACH = 0.02;

    private static final int NEWTON_STEPS = 2;

    /** In a larger plan one aperture at the least weight does too little harm to be worth a trial without it. */
    private static final int FEW = 30;

    private final PlanningProblem problem;
    private final CandidateBeams candidates;
    private final List<Integer> shortlist;
    private final double leastWeight;

    PlanMoves(PlanningProblem problem) {
        this.problem = problem;
        candidates = problem.candidates();
        shortlist = candidates.spread(SHORTLIST);
        leastWeight = problem.limits().leastWeight();
    }

    List<Integer> shortlist() {
        return shortlist;
    }

    /** Moves the leaves, then re-optimises the weights. */
    void correct(WorkingPlan draft, Random random) {
        LeafStep.sweep(draft, random);
        weigh(draft);
        dropIfHeldUp(draft);
    }

    /** An aperture that the least weight holds up goes if the plan is better without it. */
    private void dropIfHeldUp(WorkingPlan draft) {

        if (draft.size() > 1
                && draft.size() <= FEW
                && Arrays.stream(draft.weights()).anyMatch(w -> w <= leastWeight * (1 + 1e-9))) {
            spare(draft).stream()
                    .filter(k -> draft.segment(k).weight() <= leastWeight * (1 + 1e-9))
                    .findFirst()
                    .ifPresent(k -> {
                        WorkingPlan without = new WorkingPlan(draft);
                        without.remove(k);
                        weigh(without);
                        if (without.cost() < draft.cost()) {
                            draft.remove(k);
                            weigh(draft);
                        }
                    });
        }
    }

    /** Re-optimises the weights, and drops the apertures that end with none. */
    void weigh(WorkingPlan draft) {

        double[] floors = new double[draft.size()];
        Arrays.fill(floors, leastWeight);
        for (int beam : candidates.required()) {
            Arrays.stream(draft.segmentsOn(beam))
                    .boxed()
                    .max(Comparator.comparingDouble(k -> draft.segment(k).weight()))
                    .ifPresent(k -> floors[k] = problem.limits().requiredWeight());
        }
        WeightStep.improve(draft, floors, NEWTON_STEPS);
        for (int k = draft.size() - 1; k >= 0; k--) {
            if (draft.segment(k).weight() <= 1e-6 * problem.scales().openFieldWeight()) {
                draft.remove(k);
            }
        }
    }

    /** Adds the priced aperture on a beam in use that promises most. False if none has a negative price. */
    boolean addAperture(WorkingPlan draft) {
        float[] gradient = draft.penalty().gradient(draft.dose());
        List<WeightedAperture> offers = new ArrayList<>();
        for (int beam : draft.beams()) {
            float[] prices = draft.model().matrix(beam).price(gradient);
            if (leastWeight > 0) {
                // An aperture cannot enter with a small weight, so each beamlet is priced at the least weight instead.
                float[] squares = draft.model().matrix(beam).priceSquares(curvatures(draft));
                for (int j = 0; j < prices.length; j++) {
                    prices[j] += (float) (0.5 * leastWeight * squares[j]);
                }
            }
            offers.add(new WeightedAperture(
                    beam,
                    draft.shapePrice()
                            .trimmed(candidates.get(beam), Pricing.cheapest(candidates.get(beam), prices), prices),
                    0));
        }
        return addBest(draft, gradient, offers);
    }

    /** Adds an aperture at a new angle; {@code rank} 0 takes the most promising angle, 1 the next, and so on. */
    boolean addAngle(WorkingPlan draft, int rank) {
        float[] gradient = draft.penalty().gradient(draft.dose());
        List<Integer> used = draft.beams();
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
        return !ranked.isEmpty() && addBest(draft, gradient, List.of(ranked.get(Math.min(rank, ranked.size() - 1))));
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
    private boolean addBest(WorkingPlan draft, float[] gradient, List<WeightedAperture> offers) {
        float[] curvatures = curvatures(draft);
        WeightedAperture best = null;
        double bestGain = 0;
        for (WeightedAperture offer : offers) {
            float[] unit = draft.model().dose(offer.beam(), offer.shape());
            double slope = Kernels.BEST.dot(unit, gradient, unit.length)
                    + draft.shapePrice().of(candidates.get(offer.beam()), offer.shape());
            double curvature = weightedSquare(unit, curvatures);
            if (slope < 0 && slope * slope / curvature > bestGain) {
                bestGain = slope * slope / curvature;
                best = offer.withWeight(-slope / curvature);
            }
        }
        if (best != null) {
            draft.add(best);
        }
        return best != null;
    }

    private float[] curvatures(WorkingPlan draft) {
        return draft.penalty()
                .curvatures(draft.dose(), (float) (REACH * problem.scales().topGy()));
    }

    private static double weightedSquare(float[] values, float[] weights) {
        float[] weighted = new float[values.length];
        for (int row = 0; row < values.length; row++) {
            weighted[row] = weights[row] * values[row];
        }
        return Kernels.BEST.dot(weighted, values, values.length);
    }

    /** A random change of angles: kind 1 turns a beam a little, 2 turns one further, and 3 removes one. */
    void shake(WorkingPlan draft, int kind, Random random) {
        List<Integer> beams = spareBeams(draft);
        if (beams.isEmpty()) {
            removeApertures(draft, 1 + random.nextInt(2), random.nextInt(3));
        } else if (kind == 3 && draft.beams().size() > 1) {
            removeBeam(draft, beams.get(random.nextInt(beams.size())));
        } else {
            turn(
                    draft,
                    beams.get(random.nextInt(beams.size())),
                    (random.nextBoolean() ? 1 : -1) * (4 + random.nextInt(kind == 1 ? 8 : 24)));
        }
        draft.refresh();
    }

    /** Removes the least useful apertures one by one; the first time, it passes over {@code skip} of them. */
    void removeApertures(WorkingPlan draft, int count, int skip) {
        for (int k = 0; k < count && draft.size() > 1; k++) {
            List<Integer> spare = spare(draft);
            if (!spare.isEmpty()) {
                draft.remove(spare.get(Math.min(k == 0 ? skip : 0, spare.size() - 1)));
                weigh(draft);
            }
        }
    }

    /** The apertures that may go, least useful first. A required beam keeps its last. */
    List<Integer> spare(WorkingPlan draft) {
        return WeightStep.byUsefulness(draft).stream()
                .filter(k -> !candidates.required().contains(draft.segment(k).beam())
                        || draft.segmentsOn(draft.segment(k).beam()).length > 1)
                .toList();
    }

    /** The beams that may go, lightest first. */
    List<Integer> spareBeams(WorkingPlan draft) {
        return draft.beams().stream()
                .filter(beam -> !candidates.required().contains(beam))
                .sorted(Comparator.comparingDouble(beam -> Arrays.stream(draft.segmentsOn(beam))
                        .mapToDouble(k -> draft.segment(k).weight())
                        .sum()))
                .toList();
    }

    List<WeightedAperture> removeBeam(WorkingPlan draft, int beam) {
        List<WeightedAperture> removed = new ArrayList<>();
        for (int k = draft.size() - 1; k >= 0; k--) {
            if (draft.segment(k).beam() == beam) {
                removed.add(draft.remove(k));
            }
        }
        return removed;
    }

    /** Carries a beam's apertures over to the unused beam nearest to so many degrees further round. */
    void turn(WorkingPlan draft, int beam, double degrees) {
        BeamAngle wanted = new BeamAngle(
                candidates.angle(beam).gantryDeg() + degrees,
                candidates.angle(beam).couchDeg());
        List<Integer> used = draft.beams();
        IntStream.range(0, candidates.size())
                .boxed()
                .filter(other -> !used.contains(other))
                .min(Comparator.comparingDouble(other -> candidates.angle(other).degreesTo(wanted)))
                .ifPresent(other -> {
                    for (WeightedAperture segment : removeBeam(draft, beam)) {
                        ApertureShape shape = candidates
                                .get(other)
                                .nearest(candidates.get(beam).leaves(segment.shape()));
                        if (!shape.isEmpty()) {
                            draft.add(new WeightedAperture(other, shape, segment.weight()));
                        }
                    }
                });
    }
}
