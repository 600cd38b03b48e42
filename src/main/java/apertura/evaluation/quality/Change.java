package apertura.evaluation.quality;

import apertura.evaluation.Evaluation;
import apertura.model.Decimals;
import apertura.model.Metric;
import apertura.model.Structure;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** A figure that differs between two doses on one case. */
public record Change(String what, double before, double after, String unit) {
    /** Every structure's mean dose, the largest fall first, then the conformity. */
    public static List<Change> between(Evaluation before, Evaluation after) {
        List<Change> changes = new ArrayList<>();
        for (Structure structure : after.dose().patientCase().structures()) {
            before.dose()
                    .in(structure)
                    .ifPresent(earlier -> changes.add(new Change(
                            structure.name() + " mean",
                            earlier.value(Metric.Statistic.MEAN),
                            after.dose().in(structure).orElseThrow().value(Metric.Statistic.MEAN),
                            " Gy")));
        }
        changes.sort(Comparator.comparingDouble(change -> change.after - change.before));
        Quality.of(before)
                .ifPresent(earlier -> changes.add(new Change(
                        "Conformity",
                        earlier.conformity(),
                        Quality.of(after).map(Quality::conformity).orElse(Double.NaN),
                        "")));
        return changes;
    }

    public double difference() {
        return after - before;
    }

    public String text(double value) {
        return Decimals.fixed(value, unit.isEmpty() ? 2 : 1) + unit;
    }

    /** With its sign. */
    public String differenceText() {
        return (difference() < 0 ? "-" : "+") + text(Math.abs(difference()));
    }
}
