package apertura.io.goals;

import apertura.io.files.AtomicFile;
import apertura.io.files.Faults;
import apertura.io.files.Json;
import apertura.io.files.TextFiles;
import apertura.model.BadInputException;
import apertura.model.Goal;
import apertura.model.GoalSet;
import apertura.model.Prescription;
import apertura.model.Tissue;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Reads goals in every form that docs/goals.md describes, and writes the plain one. */
public final class GoalFiles {
    private GoalFiles() {}

    /** Refuses a file without any goal or prescription. */
    public static GoalSet read(Path path) {
        return Faults.in(path, () -> {
            GoalSet goals = parse(text(path));
            if (goals.isEmpty()) {
                throw noGoals();
            }
            return goals;
        });
    }

    static BadInputException noGoals() {
        return new BadInputException("it holds no goals; write one to a line, such as \"PTV: D95% >= 60 Gy\"");
    }

    /** A text file as it is, and a workbook's table as text with tabs. */
    static String text(Path path) throws IOException {
        return Workbooks.recognises(path) ? Workbooks.text(path) : TextFiles.read(path);
    }

    /** The form is recognised from the content. Definitions are passed over; text without goals gives the empty set. */
    public static GoalSet parse(String text) {
        return parse(text, GoalSet.EMPTY);
    }

    /** The context supplies the prescription for a dose given as a percentage. */
    public static GoalSet parse(String text, GoalSet context) {
        String plain = text.replace("\ufeff", "").replaceAll("(?m)^```\\w*$", "");
        if (plain.stripLeading().startsWith("{")) {
            return Criteria.parse(Json.parse(plain));
        }
        String rest = DefinitionLines.of(Naming.of(plain).rest()).rest();
        List<Entry> entries = GoalSheet.parse(rest).orElseGet(() -> GoalLines.parse(rest));
        return Prescriptions.resolve(entries, context);
    }

    /**
     * One condition, such as "V68 >= 95%", with an optional "priority 1". A range gives two goals.
     *
     * @param context supplies the prescription for a dose given as a percentage
     */
    public static GoalSet parseGoals(String structure, String condition, GoalSet context) {
        GoalSet parsed = Prescriptions.resolve(Conditions.parse("", structure, condition), context);
        if (parsed.goals().isEmpty()) {
            throw new BadInputException("\"" + condition + "\" is a prescription, not a goal");
        }
        return parsed;
    }

    /** An α/β or a recovery; empty for any other condition. */
    public static Optional<Tissue> parseTissue(String structure, String condition) {
        return BiologySyntax.tissue(structure, condition);
    }

    /** Text that {@link #parse} reads back: prescriptions first, then goals in their order. */
    public static String format(GoalSet goals) {
        StringBuilder text = new StringBuilder();
        for (Prescription prescription : goals.prescriptions()) {
            text.append(GoalLines.format(prescription)).append('\n');
        }
        goals.biology()
                .tissues()
                .forEach(tissue -> text.append(GoalLines.format(tissue)).append('\n'));
        // A V that was in doubt stays bare, so that whoever reads it back is told too.
        double likelyGy = Prescriptions.highestLikelyGy(goals.goals(), goals.prescriptions());
        for (Goal stated : goals.goals()) {
            // A percentage whose prescription is not among these goals could not be read back.
            Goal goal = goals.prescriptionsFor(stated.structure()).equals(Set.of(stated.wholeGy()))
                    ? stated
                    : stated.asPercentOf(0);
            boolean inDoubt = goals.notes().contains(Prescriptions.doubt(goal));
            text.append(GoalLines.format(goal, goal.doseGy() > likelyGy && !inDoubt))
                    .append('\n');
        }
        return text.toString();
    }

    public static void write(GoalSet goals, Path path) {
        AtomicFile.write(path, format(goals).getBytes(StandardCharsets.UTF_8));
    }
}
