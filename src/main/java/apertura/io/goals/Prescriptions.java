package apertura.io.goals;

import apertura.model.BadInputException;
import apertura.model.Biology;
import apertura.model.Case;
import apertura.model.Decimals;
import apertura.model.Goal;
import apertura.model.GoalSet;
import apertura.model.Metric;
import apertura.model.Prescription;
import apertura.model.Sense;
import apertura.model.Tissue;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Finds the prescription that a dose in percent refers to. */
final class Prescriptions {
    /** Few goals speak of a dose this far above every prescription, but V95 and V105 often mean a percentage of it. */
    private static final double HIGHEST_LIKELY_SHARE = 1.15;
    /** Without a prescription to go by. */
    private static final double HIGHEST_LIKELY_GY = 89;

    private final GoalSet inGy;
    private final Set<String> notes = new LinkedHashSet<>();

    private Prescriptions(List<Goal> goals, List<Prescription> stated) {
        inGy = new GoalSet(goals, stated);
    }

    static GoalSet resolve(List<Entry> entries, GoalSet context) {
        List<Prescription> stated = new ArrayList<>();
        Map<String, Double> byName = new HashMap<>();
        List<Goal> known = new ArrayList<>(context.goals());
        for (Entry entry : entries) {
            if (entry instanceof Entry.Stated s) {
                Prescription rx = s.prescription();
                Double earlier = byName.put(rx.structure(), rx.doseGy());
                if (earlier != null && earlier != rx.doseGy()) {
                    throw new BadInputException(rx.structure() + " has two different prescriptions; keep one")
                            .in(s.place());
                }
                stated.add(rx);
            } else if (entry instanceof Entry.Absolute a) {
                known.add(a.goal());
            }
        }
        List<Prescription> all = new ArrayList<>(context.prescriptions());
        all.addAll(stated);
        Prescriptions prescriptions = new Prescriptions(known, all);
        List<Goal> goals = new ArrayList<>();
        for (Entry entry : entries) {
            if (entry instanceof Entry.Absolute a) {
                goals.add(a.goal());
            } else if (entry instanceof Entry.Relative r) {
                goals.add(prescriptions.inGy(r));
            } else if (entry instanceof Entry.Doubt doubt) {
                prescriptions.notes.add(doubt.note());
            }
        }
        double likelyGy = highestLikelyGy(known, all);
        for (Entry entry : entries) {
            if (entry instanceof Entry.Absolute a && a.bare() && a.goal().doseGy() > likelyGy) {
                prescriptions.notes.add(doubt(a.goal()));
            }
        }
        List<Tissue> tissues = entries.stream()
                .flatMap(entry -> entry instanceof Entry.Trait trait ? Stream.of(trait.tissue()) : Stream.empty())
                .toList();
        return new GoalSet(goals, stated, 0, List.copyOf(prescriptions.notes), Biology.NONE.withTissues(tissues));
    }

    /** The note on a V whose dose has no unit and is unlikely in Gy. */
    static String doubt(Goal goal) {
        String number = Decimals.plain(goal.doseGy());
        return "In \"" + goal + "\", " + number
                + " was read as Gy, which is far above the prescription. Is it Gy or % of the prescription? Write V"
                + number + "Gy or V" + number + "%.";
    }

    /** Above this, a V without a unit may well have been meant in percent. */
    static double highestLikelyGy(List<Goal> goals, List<Prescription> stated) {
        DoubleStream implied = goals.stream()
                .filter(goal -> !goal.isInPercent()
                        && goal.isPhysical()
                        && goal.sense() == Sense.AT_LEAST
                        && goal.doseGy() > 0
                        && !(goal.metric() instanceof Metric.VolumeAtDose && goal.doseGy() > HIGHEST_LIKELY_GY)
                        && stated.stream()
                                .noneMatch(rx -> Case.nameKey(rx.structure()).equals(Case.nameKey(goal.structure()))))
                .mapToDouble(Goal::doseGy);
        return DoubleStream.concat(implied, stated.stream().mapToDouble(Prescription::doseGy))
                .map(gy -> HIGHEST_LIKELY_SHARE * gy)
                .max()
                .orElse(HIGHEST_LIKELY_GY);
    }

    private Goal inGy(Entry.Relative relative) {
        Goal goal = relative.goal();
        double wholeGy;
        try {
            wholeGy = inGy.prescriptionFor(goal.structure());
        } catch (BadInputException fault) {
            throw relative.place().isEmpty() ? fault : fault.in(relative.place());
        }
        if (inGy.prescriptions().stream().noneMatch(stated -> stated.doseGy() == wholeGy)) {
            notes.add(
                    "No prescription is stated, so percentages of it took " + Decimals.plain(wholeGy)
                            + " Gy as 100 %, the target's highest lower bound. If that is not the prescription, add a line such as \"PTV: Rx 70 Gy\".");
        }
        return goal.asPercentOf(100).ofPrescription(wholeGy);
    }

    /** In decimal, so that 110 % of 68 Gy is the very number that "74.8" reads as. */
    static double percentOf(double percent, double whole) {
        return BigDecimal.valueOf(percent)
                .multiply(BigDecimal.valueOf(whole))
                .movePointLeft(2)
                .doubleValue();
    }
}
