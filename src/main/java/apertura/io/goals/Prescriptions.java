package apertura.io.goals;

import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.Decimals;
import apertura.model.Goal;
import apertura.model.GoalSet;
import apertura.model.Metric;
import apertura.model.Prescription;
import apertura.model.Sense;
import apertura.model.Unit;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/** Finds the prescription that a dose in percent refers to. */
final class Prescriptions {
    /** Few goals speak of a dose this far above every prescription, but V95 and V105 often mean a percentage of it. */
    private static final double HIGHEST_LIKELY_SHARE = 1.15;
    /** Without a prescription to go by. */
    private static final double HIGHEST_LIKELY_GY = 89;

    private final Map<String, Double> dosesGy = new HashMap<>();

    private final Set<String> statedFor = new HashSet<>();
    private final Set<String> notes = new LinkedHashSet<>();

    private Prescriptions(List<Goal> goals, List<Prescription> stated) {
        stated.forEach(prescription -> statedFor.add(Case.nameKey(prescription.structure())));
        for (Goal goal : goals) {
            if (goal.sense() == Sense.AT_LEAST && goal.doseGy() > 0) {
                dosesGy.merge(Case.nameKey(goal.structure()), goal.doseGy(), Math::max);
            }
        }
        stated.forEach(prescription -> dosesGy.put(Case.nameKey(prescription.structure()), prescription.doseGy()));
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
                String number = Decimals.plain(a.goal().doseGy());
                prescriptions.notes.add("In \"" + a.goal() + "\", " + number
                        + " was read as Gy, which is far above the prescription. Is it Gy or % of the prescription? Write V"
                        + number + "Gy or V" + number + "%.");
            }
        }
        return new GoalSet(goals, stated, 0, List.copyOf(prescriptions.notes));
    }

    /** Above this, a V without a unit may well have been meant in percent. */
    static double highestLikelyGy(List<Goal> goals, List<Prescription> stated) {
        DoubleStream implied = goals.stream()
                .filter(goal -> goal.sense() == Sense.AT_LEAST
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
        Double own = dosesGy.get(Case.nameKey(goal.structure()));
        Set<Double> candidates = own == null ? new TreeSet<>(dosesGy.values()) : Set.of(own);
        if (candidates.size() != 1) {
            String cause = candidates.isEmpty()
                    ? "there is none; add one, such as \"PTV: Rx 60 Gy\", or give the dose in Gy"
                    : "there are several ("
                            + candidates.stream().map(Decimals::plain).collect(Collectors.joining(", "))
                            + " Gy); give the dose in Gy";
            BadInputException fault =
                    new BadInputException("the dose is a percentage of the prescription, but " + cause);
            throw relative.place().isEmpty() ? fault : fault.in(relative.place());
        }
        double wholeGy = candidates.iterator().next();
        if (own == null ? statedFor.isEmpty() : !statedFor.contains(Case.nameKey(goal.structure()))) {
            notes.add(
                    "No prescription is stated, so percentages of it took " + Decimals.plain(wholeGy)
                            + " Gy as 100 %, the target's highest lower bound. If that is not the prescription, add a line such as \"PTV: Rx 70 Gy\".");
        }
        Goal moved = goal.metric().atDose(goal, percentOf(goal.doseGy(), wholeGy));
        Double second = goal.acceptable();
        return second == null
                ? moved
                : new Goal(
                        moved.structure(),
                        moved.metric(),
                        moved.sense(),
                        moved.limit(),
                        moved.priority(),
                        goal.metric().unit() == Unit.GY ? percentOf(second, wholeGy) : second,
                        goal.nominal());
    }

    /** In decimal, so that 110 % of 68 Gy is the very number that "74.8" reads as. */
    static double percentOf(double percent, double whole) {
        return BigDecimal.valueOf(percent)
                .multiply(BigDecimal.valueOf(whole))
                .movePointLeft(2)
                .doubleValue();
    }
}
