package apertura.model;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Everything that the planner asks for, in the order given.
 *
 * @param fractions the number that the goals were written for, or 0 if they do not say
 * @param notes what was assumed in reading them, a sentence each
 */
public record GoalSet(
        List<Goal> goals, List<Prescription> prescriptions, int fractions, List<String> notes, Biology biology) {
    public static final GoalSet EMPTY = new GoalSet(List.of(), List.of());

    public GoalSet {
        goals = indexed(based(goals, prescriptions, biology), prescriptions);
        prescriptions = List.copyOf(prescriptions);
        notes = List.copyOf(notes);
    }

    public GoalSet(List<Goal> goals, List<Prescription> prescriptions) {
        this(goals, prescriptions, 0, List.of(), Biology.NONE);
    }

    /** A target's goals are judged on the new dose alone, and all others on the sum. A model takes EQD2 if it can. */
    private static List<Goal> based(List<Goal> goals, List<Prescription> prescriptions, Biology biology) {
        Set<String> treated = Stream.concat(
                        prescriptions.stream().map(Prescription::structure),
                        goals.stream().filter(GoalSet::asksForDose).map(Goal::structure))
                .map(Case::nameKey)
                .collect(Collectors.toSet());
        return goals.stream()
                .map(goal -> {
                    double alphaBetaGy = biology.alphaBetaGy(goal.structure());
                    DoseKind kind = !(goal.metric() instanceof Metric.Probability model)
                            ? goal.basis().weighting().kind()
                            : model.response().needsBed()
                                    ? DoseKind.BED
                                    : alphaBetaGy > 0 ? DoseKind.EQD2 : DoseKind.PHYSICAL;
                    return goal.on(biology.basis(
                            goal.structure(),
                            new Weighting(kind, alphaBetaGy),
                            !treated.contains(Case.nameKey(goal.structure()))));
                })
                .toList();
    }

    /** Tells each stereotactic index its target's prescription, and which other targets there are. */
    private static List<Goal> indexed(List<Goal> goals, List<Prescription> prescriptions) {
        Map<String, Prescription> targets = new LinkedHashMap<>();
        goals.stream()
                .filter(goal -> asksForDose(goal) && goal.isPhysical())
                .forEach(goal -> targets.merge(
                        Case.nameKey(goal.structure()),
                        new Prescription(goal.structure(), goal.doseGy()),
                        (one, other) -> one.doseGy() >= other.doseGy() ? one : other));
        prescriptions.forEach(stated -> targets.put(Case.nameKey(stated.structure()), stated));
        return goals.stream()
                .map(goal -> {
                    Prescription own = targets.get(Case.nameKey(goal.structure()));
                    return goal.metric() instanceof TargetIndex index
                            ? goal.with(
                                    new TargetIndex(
                                            index.kind(),
                                            own == null ? 0 : own.doseGy(),
                                            targets.values().stream()
                                                    .filter(other -> !other.equals(own))
                                                    .map(Prescription::structure)
                                                    .toList()),
                                    goal.limit())
                            : goal;
                })
                .toList();
    }

    private static boolean asksForDose(Goal goal) {
        return goal.sense() == Sense.AT_LEAST && (goal.doseGy() > 0 || goal.metric() instanceof Metric.Probability);
    }

    public GoalSet with(Biology other) {
        return new GoalSet(goals, prescriptions, fractions, notes, other);
    }

    public GoalSet withGoals(List<Goal> others) {
        return new GoalSet(others, prescriptions, fractions, notes, biology);
    }

    public GoalSet withPriors(List<GivenDose> priors) {
        return with(biology.withPriors(priors));
    }

    /** Their own number of fractions or else the case's; 0 if neither has one. */
    public int fractionsFor(Case patientCase) {
        return fractions > 0 ? fractions : patientCase.provenance().fractions();
    }

    /** The same, unless the settings state one. */
    public int fractionsFor(Case patientCase, Settings settings) {
        return Objects.requireNonNullElse(settings.fractions(), fractionsFor(patientCase));
    }

    public boolean asksTheSameAs(GoalSet other) {
        return goals.equals(other.goals) && prescriptions.equals(other.prescriptions) && biology.equals(other.biology);
    }

    public static GoalSet of(Goal... goals) {
        return new GoalSet(List.of(goals), List.of());
    }

    public boolean isEmpty() {
        return goals.isEmpty() && prescriptions.isEmpty() && biology.tissues().isEmpty();
    }

    /**
     * What a dose in percent on this structure may refer to: its own prescription or else every target's. A target without a stated
     * one has its highest lower bound in Gy.
     */
    public NavigableSet<Double> prescriptionsFor(String structure) {
        Map<String, Double> dosesGy = new HashMap<>();
        for (Goal goal : goals) {
            if (!goal.isInPercent() && goal.isPhysical() && goal.sense() == Sense.AT_LEAST && goal.doseGy() > 0) {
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
        return withGoals(moved);
    }

    /** Structures with a prescription or a lower-bound goal, highest prescription first. */
    public List<Target> targets(Case patientCase) {
        Map<Structure, Double> doses = new LinkedHashMap<>();
        for (Goal goal : goals) {
            if (asksForDose(goal) && goal.isPhysical()) {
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
        for (Goal goal : goals) {
            if (asksForDose(goal)
                    && goal.doseGy() > 0
                    && targets.stream()
                            .noneMatch(target -> target.structure().equals(patientCase.structure(goal.structure())))) {
                throw new BadInputException("goal \"" + goal
                        + "\" does not say what physical dose to plan for; add a prescription such as \""
                        + goal.structure() + ": Rx 60 Gy\"");
            }
        }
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
                if (goal.metric() instanceof TargetIndex index && index.prescriptionGy() == 0) {
                    throw new BadInputException(
                            index + " is a figure of a target; give " + goal.structure() + " a prescription");
                }
            } catch (BadInputException e) {
                throw e.in("goal \"" + goal + "\"");
            }
        }
        targets(patientCase);
        if (!biology.equals(Biology.NONE)) {
            checkNames(patientCase);
        }
    }

    /** Tissues and targets are matched to goals by their spelling, so that must tell the structures apart. */
    private void checkNames(Case patientCase) {
        Map<String, Structure> byKey = new HashMap<>();
        Stream.of(
                        biology.tissues().stream().map(Tissue::structure),
                        prescriptions.stream().map(Prescription::structure),
                        goals.stream().map(Goal::structure))
                .flatMap(names -> names)
                .forEach(name -> {
                    Structure structure = patientCase.structure(name);
                    Structure other = byKey.put(Case.nameKey(name), structure);
                    if (other != null && !other.equals(structure)) {
                        throw new BadInputException(other.name() + " and " + structure.name()
                                + " differ only in case or punctuation, too little for alpha/beta and earlier doses; define one under another name, as in Name = \""
                                + structure.name() + "\"");
                    }
                });
    }
}
