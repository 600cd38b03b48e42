package apertura.evaluation.quality;

import apertura.dose.StructureDose;
import apertura.evaluation.Evaluation;
import apertura.evaluation.Statistics;
import apertura.model.Decimals;
import apertura.model.GoalResult;
import apertura.model.Structure;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;

/**
 * A figure of two doses on one case.
 *
 * @param unit as it follows a number
 * @param sign +1 where less is better, −1 where more is, and 0 where neither
 * @param remark such as "now missed"; or empty
 */
public record Change(String what, double before, double after, String unit, int sign, String remark) {
    /** Smaller differences are called none. */
    private static final double NOTED = 0.05;

    private static final double NOTED_INDEX = 0.005;

    /** How a figure has fared, the gravest first. */
    public enum Verdict {
        WORSE,
        BETTER,
        CHANGED,
        SAME;

        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** Every goal, every structure's mean and hottest dose, the targets' coldest, and the quality figures: what got worse first. */
    public static List<Change> between(Evaluation before, Evaluation after) {
        List<Change> changes = new ArrayList<>();
        for (GoalResult now : after.results()) {
            before.results().stream()
                    .filter(earlier -> earlier.goal().equals(now.goal()))
                    .findFirst()
                    .ifPresent(earlier -> changes.add(new Change(
                            now.goal().toString(),
                            earlier.value(),
                            now.value(),
                            now.goal().metric().unit().after(""),
                            now.goal().comparison().sign(),
                            earlier.met() == now.met()
                                    ? (now.met() ? "" : "missed in both")
                                    : now.met() ? "now met" : "now MISSED")));
        }
        for (Structure structure : after.dose().patientCase().structures()) {
            boolean treated = structure.isNamedAsTarget()
                    || after.targets().stream()
                            .anyMatch(target -> target.structure().equals(structure));
            before.dose()
                    .in(structure)
                    .ifPresent(earlier -> after.dose()
                            .in(structure)
                            .ifPresent(now -> changes.addAll(of(structure.name(), treated, earlier, now))));
        }
        Quality.of(before)
                .ifPresent(earlier -> Quality.of(after).ifPresent(now -> {
                    changes.add(new Change("Conformity", earlier.conformity(), now.conformity(), "", -1, ""));
                    changes.add(new Change("Gradient index", earlier.gradientIndex(), now.gradientIndex(), "", 1, ""));
                    changes.add(new Change("Homogeneity", earlier.homogeneity(), now.homogeneity(), "", 1, ""));
                }));
        return changes.stream()
                .filter(change -> Double.isFinite(change.difference()))
                .sorted(Comparator.comparing(Change::verdict)
                        .thenComparingDouble(change -> -Math.abs(change.difference())))
                .toList();
    }

    private static List<Change> of(String name, boolean treated, StructureDose before, StructureDose after) {
        Statistics earlier = Statistics.of(before);
        Statistics now = Statistics.of(after);
        String remark = before.coveredShare() == after.coveredShare() ? "" : "known in different parts";
        List<Change> changes = new ArrayList<>(List.of(
                new Change(name + " mean", earlier.meanGy(), now.meanGy(), " Gy", treated ? 0 : 1, remark),
                new Change(name + " max", earlier.maxGy(), now.maxGy(), " Gy", 1, remark)));
        if (treated) {
            changes.add(new Change(name + " D98%", earlier.d98Gy(), now.d98Gy(), " Gy", -1, remark));
        }
        return changes;
    }

    public double difference() {
        return after - before;
    }

    public Verdict verdict() {
        if (Math.abs(difference()) < (unit.isEmpty() ? NOTED_INDEX : NOTED) && !remark.startsWith("now")) {
            return Verdict.SAME;
        }
        return sign == 0 ? Verdict.CHANGED : sign * difference() > 0 ? Verdict.WORSE : Verdict.BETTER;
    }

    public String text(double value) {
        return Decimals.fixed(value, unit.equals(" Gy") ? 1 : 2) + unit;
    }

    /** With its sign. */
    public String differenceText() {
        return (difference() < 0 ? "-" : "+") + text(Math.abs(difference()));
    }
}
