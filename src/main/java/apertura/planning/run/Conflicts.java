package apertura.planning.run;

import apertura.evaluation.Evaluation;
import apertura.model.Goal;
import apertura.model.GoalResult;
import apertura.planning.goals.FullDoseCheck;
import apertura.planning.goals.SampledGoal;
import apertura.planning.sample.SampledProblem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Names the goals that pull against a missed one: those at their limit that want the same beamlets the other way. */
final class Conflicts {
    /** A row or a goal within this share of the highest prescription of its limit is held by it. */
    private static final double NEAR = 0.025;

    private static final double OPPOSED_COSINE = -0.1;
    private static final int MOST_NAMED = 3;

    private Conflicts() {}

    static List<Conflict> find(
            SampledProblem model, FullDoseCheck fullCheck, List<Integer> used, Evaluation evaluation, double topGy) {
        List<GoalResult> results = evaluation.results();
        if (evaluation.metCount() == results.size()) {
            return List.of();
        }
        float[] dose = model.rowsOf(fullCheck.dose());
        int[] beams = used.stream().mapToInt(beam -> beam).toArray();
        Map<Integer, double[]> pulls = new TreeMap<>();
        for (int g = 0; g < results.size(); g++) {
            SampledGoal sampledGoal = model.sampledGoals().get(g);
            if (!results.get(g).met()
                    || sampledGoal.sign()
                                    * (fullCheck.decidingGy()[g]
                                            - sampledGoal.goal().doseGy())
                            > -NEAR * topGy) {
                pulls.put(g, pull(model, sampledGoal, dose, beams, NEAR * topGy));
            }
        }
        List<Conflict> conflicts = new ArrayList<>();
        pulls.forEach((g, pull) -> {
            if (!results.get(g).met()) {
                List<Goal> opponents = pulls.entrySet().stream()
                        .filter(other -> dot(pull, other.getValue()) < OPPOSED_COSINE)
                        .sorted(Comparator.comparingDouble(other -> dot(pull, other.getValue())))
                        .limit(MOST_NAMED)
                        .map(other -> results.get(other.getKey()).goal())
                        .toList();
                conflicts.add(new Conflict(results.get(g).goal(), opponents));
            }
        });
        return conflicts;
    }

    /** The unit direction, over the plan's beamlets, in which the rows that decide the goal get worse. */
    private static double[] pull(
            SampledProblem model, SampledGoal sampledGoal, float[] dose, int[] beams, double nearGy) {
        float[] gradient = new float[dose.length];
        sampledGoal.markDeciding(dose, nearGy, gradient);
        double[] pull = Arrays.stream(beams)
                .mapToObj(beam -> model.matrix(beam).price(gradient))
                .flatMapToDouble(prices -> IntStream.range(0, prices.length).mapToDouble(j -> prices[j]))
                .toArray();
        double norm = Math.sqrt(dot(pull, pull));
        return Arrays.stream(pull).map(p -> norm > 0 ? p / norm : 0).toArray();
    }

    private static double dot(double[] a, double[] b) {
        return IntStream.range(0, a.length).mapToDouble(i -> a[i] * b[i]).sum();
    }
}
