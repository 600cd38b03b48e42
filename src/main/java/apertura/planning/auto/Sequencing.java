package apertura.planning.auto;

import apertura.planning.aperture.ApertureShape;
import apertura.planning.aperture.MlcRules;
import apertura.planning.aperture.Pricing;
import apertura.planning.aperture.ShapePrice;
import apertura.planning.aperture.WeightedAperture;
import apertura.planning.problem.PlanningProblem;
import apertura.planning.run.RunLog;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** Turns free fluence into apertures. */
final class Sequencing {
    private static final int SKETCH_LEVELS = 5;

    /** A run that is asked to stop fits no more apertures than this to a beam. */
    private static final int AFTER_STOP = 3;

    private Sequencing() {}

    /** Each aperture goes to the beam where it gains most, for as long as it gains {@code leastGain}. */
    static List<WeightedAperture> fitted(
            PlanningProblem problem, RunLog log, FreeFluence fluence, ShapePrice price, int most, double leastGain) {
        List<Integer> beams = fluence.beams();
        double leastWeight =
                Math.max(problem.limits().leastWeight(), 1e-3 * problem.scales().openFieldWeight());
        List<List<FluenceFit>> ladders = problem.workers().map(beams.size(), b -> {
            Random random = new Random(b);
            List<FluenceFit> ladder =
                    new ArrayList<>(List.of(new FluenceFit(fluence, beams.get(b), price, leastWeight)));
            // Fits with 1, 2, 3 … apertures. One poor aperture may prepare a good one, so growth ends only when the
            // last two together gain too little.
            for (int n = 0;
                    n < Math.min(most, 2 + 2 * most / beams.size())
                            && (n < AFTER_STOP || !log.stopRequested())
                            && (n < 2
                                    || ladder.get(n).gain() - ladder.get(n - 2).gain() > 2 * leastGain);
                    n++) {
                ladder.add(ladder.get(n).grown(random));
            }
            return ladder;
        });
        int[] counts = new int[beams.size()];
        for (int k = 0; k < most; k++) {
            int best = -1;
            double bestGain = leastGain;
            for (int b = 0; b < counts.length; b++) {
                boolean owed = counts[b] == 0 && problem.candidates().required().contains(beams.get(b));
                double gain = owed ? Double.POSITIVE_INFINITY : gainOfEach(ladders.get(b), counts[b], most - k);
                best = gain > bestGain ? b : best;
                bestGain = Math.max(gain, bestGain);
            }
            if (best >= 0) {
                counts[best]++;
            }
        }
        List<WeightedAperture> apertures = new ArrayList<>();
        for (int b = 0; b < counts.length; b++) {
            List<WeightedAperture> own = ladders.get(b).get(counts[b]).apertures();
            apertures.addAll(own.isEmpty() && counts[b] > 0 ? List.of(openField(problem, beams.get(b))) : own);
        }
        return apertures;
    }

    /** The most that the next few apertures gain on average. */
    private static double gainOfEach(List<FluenceFit> ladder, int count, int room) {
        double most = 0;
        for (int more = 1; more <= room && count + more < ladder.size(); more++) {
            most = Math.max(
                    most, (ladder.get(count + more).gain() - ladder.get(count).gain()) / more);
        }
        return most;
    }

    private static WeightedAperture openField(PlanningProblem problem, int beam) {
        return new WeightedAperture(
                beam, problem.candidates().openField(beam), problem.limits().requiredWeight());
    }

    /** A few level sets of each beam, quickly, to show a run that has no apertures yet. */
    static List<WeightedAperture> sketch(PlanningProblem problem, FreeFluence fluence) {
        List<WeightedAperture> apertures = new ArrayList<>();
        for (int beam : fluence.beams()) {
            MlcRules rules = problem.candidates().get(beam);
            float[] left = fluence.of(beam);
            float step = (float) IntStream.range(0, left.length)
                            .mapToDouble(j -> left[j])
                            .max()
                            .orElse(0)
                    / SKETCH_LEVELS;
            for (int level = 0; level < SKETCH_LEVELS; level++) {
                float[] prices = new float[left.length];
                for (int j = 0; j < prices.length; j++) {
                    prices[j] = step / 2 - left[j];
                }
                ApertureShape shape = Pricing.cheapest(rules, prices);
                for (int j : rules.open(shape)) {
                    left[j] -= step;
                }
                if (!shape.isEmpty()) {
                    apertures.add(new WeightedAperture(beam, shape, step));
                }
            }
        }
        return apertures;
    }
}
