package apertura.io.goals;

import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.Decimals;
import apertura.model.Goal;
import apertura.model.GoalSet;
import apertura.model.Prescription;
import apertura.model.Sense;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** Finds the prescription that a dose in percent refers to. */
final class Prescriptions {
    private final Map<String, Double> dosesGy = new HashMap<>();

    private Prescriptions(List<Goal> goals, List<Prescription> stated) {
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
            }
        }
        return new GoalSet(goals, stated);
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
        double gy = percentOf(goal.doseGy(), candidates.iterator().next());
        return goal.metric().atDose(goal, gy);
    }

    /** In decimal, so that 110 % of 68 Gy is the very number that "74.8" reads as. */
    static double percentOf(double percent, double whole) {
        return BigDecimal.valueOf(percent)
                .multiply(BigDecimal.valueOf(whole))
                .movePointLeft(2)
                .doubleValue();
    }
}
