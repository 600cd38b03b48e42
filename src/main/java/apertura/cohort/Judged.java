package apertura.cohort;

import apertura.dose.Dvh;
import apertura.evaluation.Evaluation;
import apertura.evaluation.quality.Quality;
import apertura.io.goals.ProtocolFit;
import apertura.model.Goal;
import apertura.model.GoalResult;
import apertura.model.Structure;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * One dose of one case, under the names that the protocol uses.
 *
 * @param dvhs for each structure, the least dose in the hottest 0, 2, 4 … 100 % of it
 */
record Judged(List<GoalValue> goals, Map<String, Double> quality, Map<String, float[]> dvhs) {
    static final int DVH_STEPS = 50;

    static final String CONFORMITY = "Conformity";
    static final String GRADIENT = "Gradient index";
    static final String HOMOGENEITY = "Homogeneity index";
    static final String FAR = "Hottest 1 cc far from the targets (Gy)";
    static final String PEAK = "Greatest dose (Gy)";

    record GoalValue(String goal, String structure, String unit, double limit, double value, boolean met) {}

    static Judged of(Evaluation evaluation, ProtocolFit fit) {
        List<GoalValue> goals = new ArrayList<>();
        Map<String, float[]> dvhs = new LinkedHashMap<>();
        for (GoalResult result : evaluation.results()) {
            Goal typed = fit.typed().get(goals.size());
            Structure structure = evaluation.judged(result);
            goals.add(new GoalValue(
                    typed.toString(),
                    structure.name(),
                    typed.metric().unit().symbol(),
                    typed.limit(),
                    result.value(),
                    result.met()));
            dvhs.computeIfAbsent(
                    typed.structure(),
                    name -> dvh(evaluation.dose().in(structure).orElseThrow().dvh()));
        }
        Map<String, Double> figures = new LinkedHashMap<>();
        Quality.of(evaluation).ifPresent(quality -> {
            figures.put(CONFORMITY, quality.conformity());
            figures.put(GRADIENT, quality.gradientIndex());
            figures.put(HOMOGENEITY, quality.homogeneity());
            figures.put(FAR, quality.far() == null ? Double.NaN : quality.far().doseGy());
        });
        figures.put(PEAK, evaluation.maxGy());
        figures.values().removeIf(value -> !Double.isFinite(value));
        return new Judged(goals, figures, dvhs);
    }

    private static float[] dvh(Dvh dvh) {
        float[] gy = new float[DVH_STEPS + 1];
        int point = dvh.size() - 1;
        for (int step = 0; step <= DVH_STEPS; step++) {
            while (point > 0 && dvh.volumePercent(point) < Math.max(1e-9, 100.0 * step / DVH_STEPS - 1e-9)) {
                point--;
            }
            gy[step] = (float) dvh.doseGy(point);
        }
        return gy;
    }

    long metCount() {
        return goals.stream().filter(GoalValue::met).count();
    }
}
