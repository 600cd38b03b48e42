package apertura.io.matrad;

import apertura.io.mat.MatValue;
import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.Goal;
import apertura.model.GoalSet;
import apertura.model.Metric;
import apertura.model.Prescription;
import apertura.model.Sense;
import apertura.model.Unit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Translates the objectives in cst to goals, and remembers those that have no counterpart. */
final class Objectives {
    private final List<Goal> goals = new ArrayList<>();
    private final Map<String, Prescription> prescriptions = new LinkedHashMap<>();
    private final Set<String> skipped = new LinkedHashSet<>();

    void add(String structure, boolean target, MatValue objectives) {
        boolean several = objectives instanceof MatValue.Cell || objectives instanceof MatValue.Struct;
        for (MatValue objective : several ? objectives.list() : List.of(objectives)) {
            if (objective.isEmpty()) {
                continue;
            }
            String className = objective.field("className").text();
            String type = className.isEmpty()
                    ? objective.field("type").text()
                    : className.substring(className.lastIndexOf('_') + 1);
            int before = goals.size();
            boolean translated;
            try {
                translated = translate(structure, target, Case.nameKey(type), parameters(objective));
            } catch (BadInputException e) {
                // An objective is only an offer, so one with impossible values must not cost the case.
                goals.subList(before, goals.size()).clear();
                translated = false;
            }
            if (!translated) {
                skipped.add(structure + " (" + (objective instanceof MatValue.Opaque ? "a MATLAB object" : type) + ")");
            }
        }
    }

    /** In the order of today's classes, padded with NaN. */
    private static double[] parameters(MatValue objective) {
        MatValue listed = objective.field("parameters");
        List<MatValue> values = listed instanceof MatValue.Cell
                ? listed.list()
                : List.of(objective.field("dose"), objective.field("volume"));
        double[] p = {Double.NaN, Double.NaN, Double.NaN};
        for (int i = 0; i < Math.min(p.length, values.size()); i++) {
            if (values.get(i) instanceof MatValue.Numeric value && value.count() == 1) {
                p[i] = value.numbers().get(0);
            }
        }
        return p;
    }

    private boolean translate(String name, boolean target, String type, double[] p) {
        int before = goals.size();
        switch (type) {
            case "squareddeviation", "squaredeviation" -> {
                return target && prescriptions.putIfAbsent(name, new Prescription(name, p[0])) == null;
            }
            case "squaredoverdosing", "squareoverdosing", "maxdoseconstraint" ->
                range(name, Metric.Statistic.MAX, 0, p[0]);
            case "squaredunderdosing", "squareunderdosing", "mindoseconstraint" ->
                range(name, Metric.Statistic.MIN, p[0], Double.NaN);
            case "meandose", "mean", "maxmeandoseconstraint" ->
                range(name, Metric.Statistic.MEAN, 0, target ? Double.NaN : p[0]);
            case "minmeandoseconstraint" -> range(name, Metric.Statistic.MEAN, p[0], Double.NaN);
            case "mindvh", "mindvhobjective", "mindvhconstraint" -> range(name, volumeAt(p[0]), p[1], Double.NaN);
            case "maxdvh", "maxdvhobjective", "maxdvhconstraint" -> range(name, volumeAt(p[0]), 0, p[1]);
            case "minmaxmeandose" -> range(name, Metric.Statistic.MEAN, p[0], p[1]);
            case "minmaxdvh" -> range(name, volumeAt(p[0]), p[1], p[2]);
            case "minmaxdose" -> {
                range(name, Metric.Statistic.MIN, p[0], Double.NaN);
                range(name, Metric.Statistic.MAX, 0, p[1]);
            }
            default -> {
                return false;
            }
        }
        return goals.size() > before;
    }

    private static Metric volumeAt(double doseGy) {
        return new Metric.VolumeAtDose(doseGy, Unit.PERCENT);
    }

    /** Leaves out a bound that always holds, and a limit of 0 Gy, which matRad uses for "as low as possible". */
    private void range(String name, Metric metric, double least, double most) {
        if (least > 0) {
            goals.add(new Goal(name, metric, Sense.AT_LEAST, least));
        }
        if (metric.unit() == Unit.PERCENT ? most < 100 : most > 0 && Double.isFinite(most)) {
            goals.add(new Goal(name, metric, Sense.AT_MOST, most));
        }
    }

    GoalSet goals() {
        return new GoalSet(goals, List.copyOf(prescriptions.values()));
    }

    List<String> notes() {
        return skipped.isEmpty()
                ? List.of()
                : List.of("Objectives without a matching goal were left out: " + String.join(", ", skipped) + ".");
    }
}
