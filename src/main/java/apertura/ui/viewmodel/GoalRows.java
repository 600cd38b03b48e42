package apertura.ui.viewmodel;

import apertura.io.goals.GoalFiles;
import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.Decimals;
import apertura.model.Goal;
import apertura.model.GoalSet;
import apertura.model.Prescription;
import apertura.model.Structure;
import apertura.model.Tissue;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The goals as the table lists them, prescriptions first, and the sets that an edit of one row gives. */
public record GoalRows(GoalSet goals, Case patientCase) {
    /** A prescription, an α/β or a recovery has no goal. */
    public record Row(
            int index,
            Structure structure,
            String text,
            @Nullable Goal goal) {
        /** As it would be typed. */
        public String typed() {
            return goal == null ? text : goal.conditionAsTyped();
        }
    }

    public List<Row> rows() {
        List<Row> rows = new ArrayList<>();
        for (Prescription rx : goals.prescriptions()) {
            String text = "Rx " + Decimals.plain(rx.doseGy()) + " Gy";
            rows.add(new Row(rows.size(), patientCase.structure(rx.structure()), text, null));
        }
        for (Goal goal : goals.goals()) {
            rows.add(new Row(rows.size(), patientCase.structure(goal.structure()), Formats.condition(goal), goal));
        }
        for (Tissue tissue : goals.biology().tissues()) {
            rows.add(new Row(rows.size(), patientCase.structure(tissue.structure()), tissue.condition(), null));
        }
        return rows;
    }

    /** The text is a condition such as "V50 <= 30%", or a prescription such as "Rx 70 Gy". */
    public GoalSet adding(Structure structure, String text) {
        return inserting(goals.goals().size() + goals.prescriptions().size(), structure, text, Goal.DEFAULT_PRIORITY);
    }

    public GoalSet replacing(Row row, Structure structure, String text, int priority) {
        return new GoalRows(rest(List.of(row)), patientCase).inserting(row.index, structure, text, priority);
    }

    /** Refused if a goal in percent would lose its prescription. */
    public GoalSet without(List<Row> gone) {
        return rest(gone).followingPrescriptions();
    }

    private GoalSet rest(List<Row> gone) {
        List<Prescription> prescriptions = new ArrayList<>();
        List<Goal> kept = new ArrayList<>();
        List<Tissue> tissues = new ArrayList<>();
        int firstTissue = goals.prescriptions().size() + goals.goals().size();
        for (Row row : rows()) {
            if (gone.contains(row)) {
                continue;
            }
            if (row.index >= firstTissue) {
                tissues.add(goals.biology().tissues().get(row.index - firstTissue));
            } else if (row.goal == null) {
                prescriptions.add(goals.prescriptions().get(row.index));
            } else {
                kept.add(row.goal);
            }
        }
        return new GoalSet(
                kept,
                prescriptions,
                goals.fractions(),
                List.of(),
                goals.biology().withTissues(tissues));
    }

    private GoalSet inserting(int index, Structure structure, String text, int priority) {
        List<Prescription> prescriptions = new ArrayList<>(goals.prescriptions());
        List<Goal> changed = new ArrayList<>(goals.goals());
        List<String> notes = List.of();
        List<Tissue> tissues = new ArrayList<>(goals.biology().tissues());
        Optional<Tissue> tissue = GoalFiles.parseTissue(structure.name(), text);
        if (tissue.isPresent()) {
            tissues.add(tissue.get());
        } else if (text.strip().toLowerCase(Locale.ROOT).startsWith("rx")) {
            prescriptions.add(
                    Math.min(index, prescriptions.size()), new Prescription(structure.name(), prescribedGy(text)));
        } else {
            GoalSet typed = GoalFiles.parseGoals(structure.name(), text, goals);
            notes = typed.notes();
            changed.addAll(
                    Math.max(0, Math.min(index - prescriptions.size(), changed.size())),
                    typed.goals().stream()
                            .map(goal -> goal.priority() == Goal.DEFAULT_PRIORITY
                                    ? goal.on(structure.name(), priority)
                                    : goal)
                            .toList());
        }
        GoalSet result = new GoalSet(
                        changed,
                        prescriptions,
                        goals.fractions(),
                        notes,
                        goals.biology().withTissues(tissues))
                .followingPrescriptions();
        result.check(patientCase);
        return result;
    }

    private static double prescribedGy(String text) {
        try {
            return GoalFiles.parse("target: " + text).prescriptions().get(0).doseGy();
        } catch (BadInputException e) {
            throw new BadInputException("write a prescription like \"Rx 70 Gy\"", e);
        }
    }
}
