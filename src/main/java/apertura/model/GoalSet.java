package apertura.model;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.stream.Collectors;

/**
 * Everything that the planner asks for, in the order given.
 *
 * @param fractions the number that the goals were written for, or 0 if they do not say
 * @param notes what was assumed in reading them, a sentence each
 */
public record GoalSet(List<Goal> goals, List<Prescription> prescriptions, int fractions, List<String> notes) {
    public static final GoalSet EMPTY = new GoalSet(List.of(), List.of());

    public GoalSet {
        goals = List.copyOf(goals);
        prescriptions = List.copyOf(prescriptions);
        notes = List.copyOf(notes);
    }

    public GoalSet(List<Goal> goals, List<Prescription> prescriptions) {
        this(goals, prescriptions, 0, List.of());
    }

    /** Their own number of fractions or else the case's; 0 if neither has one. */
    public int fractionsFor(Case patientCase) {
        return fractions > 0 ? fractions : patientCase.provenance().fractions();
    }

    public boolean asksTheSameAs(GoalSet other) {
        return goals.equals(other.goals) && prescriptions.equals(other.prescriptions);
    }

    public static GoalSet of(Goal... goals) {
        return new GoalSet(List.of(goals), List.of());
    }

    public boolean isEmpty() {
        return goals.isEmpty() && prescriptions.isEmpty();
    }

    /**
     * What a dose in percent on this structure may refer to: its own prescription or else every target's. A target without a stated
     * one has its highest lower bound in Gy.
     */
    public NavigableSet<Double> prescriptionsFor(String structure) {
        Map<String, Double> dosesGy = new HashMap<>();
        for (Goal goal : goals) {
            if (!goal.isInPercent() && goal.sense() == Sense.AT_LEAST && goal.doseGy() > 0) {
                dosesGy.merge(Case.nameKey(goal.structure()), goal.doseGy(), Math::max);
            }
        }
        prescriptions.forEach(stated -> dosesGy.put(Case.nameKey(stated.structure()), stated.doseGy()));
        Double own = dosesGy.get(Case.nameKey(structure));
        return new TreeSet<>(own == null ? dosesGy.values() : List.of(own));
    }

    /** The one prescription that a dose in percent on this structure refers to. */
    public double prescriptionFor(String structure) {
        NavigableSet<Double> candidates = prescriptionsFor(structure);
        if (candidates.size() != 1) {
            throw new BadInputException("the dose is a percentage of the prescription, but "
                    + (candidates.isEmpty()
                            ? "there is none; add one, such as \"PTV: Rx 60 Gy\", or give the dose in Gy"
                            : "there are several ("
                                    + candidates.stream().map(Decimals::plain).collect(Collectors.joining(", "))
                                    + " Gy); give the dose in Gy"));
        }
        return candidates.first();
    }

    /** With each dose in percent taken of today's prescription. Refuses one that is left without a single prescription. */
    public GoalSet followingPrescriptions() {
        List<Goal> moved = new ArrayList<>();
        for (Goal goal : goals) {
            try {
                moved.add(goal.isInPercent() ? goal.ofPrescription(prescriptionFor(goal.structure())) : goal);
            } catch (BadInputException e) {
                throw e.in("goal \"" + goal.structure() + ": " + goal.conditionAsTyped() + "\"");
            }
        }
        return new GoalSet(moved, prescriptions, fractions, notes);
    }

    /** Structures with a prescription or a lower-bound goal, highest prescription first. */
    public List<Target> targets(Case patientCase) {
        Map<Structure, Double> doses = new LinkedHashMap<>();
        for (Goal goal : goals) {
            if (goal.sense() == Sense.AT_LEAST && goal.doseGy() > 0) {
                doses.merge(patientCase.dosedStructure(goal.structure()), goal.doseGy(), Math::max);
            }
        }
        Map<Structure, Double> stated = new LinkedHashMap<>();
        for (Prescription prescription : prescriptions) {
            Double earlier = stated.put(patientCase.dosedStructure(prescription.structure()), prescription.doseGy());
            if (earlier != null && earlier != prescription.doseGy()) {
                throw new BadInputException(prescription.structure() + " has two different prescriptions; keep one");
            }
        }
        doses.putAll(stated);
        return doses.entrySet().stream()
                .map(entry -> new Target(entry.getKey(), entry.getValue()))
                .sorted(Comparator.comparingDouble(Target::prescriptionGy).reversed())
                .toList();
    }

    /** As {@link #targets}, but refuses goals without any, which cannot be planned for. */
    public List<Target> requireTargets(Case patientCase) {
        List<Target> targets = targets(patientCase);
        if (targets.isEmpty()) {
            throw new BadInputException(
                    "no goal names a target, so no dose at all would meet them; add a lower bound such as \"PTV: V60 >= 95%\" or a prescription such as \"PTV: Rx 60 Gy\"");
        }
        return targets;
    }

    /** Refuses goals and prescriptions that cannot be judged on the case, naming the first. */
    public void check(Case patientCase) {
        for (Goal goal : goals) {
            try {
                patientCase.dosedStructure(goal.structure());
            } catch (BadInputException e) {
                throw e.in("goal \"" + goal + "\"");
            }
        }
        targets(patientCase);
    }
}
