package apertura.io.goals;

import apertura.model.BadInputException;
import apertura.model.Decimals;
import apertura.model.Goal;
import apertura.model.Metric;
import apertura.model.Prescription;
import apertura.model.Tissue;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Goals one to a line. */
final class GoalLines {
    private static final int LONGEST_LINE = 1000;
    private static final String SEPARATORS = ":：;, ";

    private static final Pattern BARE_NUMBER = Pattern.compile(" [\\d.,]+ ?[<>=≤≥]");

    private GoalLines() {}

    static List<Entry> parse(String text) {
        List<Entry> entries = new ArrayList<>();
        int number = 0;
        for (String line : text.lines().toList()) {
            entries.addAll(entries("line " + ++number, line));
        }
        return entries;
    }

    /** Empty for a blank line or a comment. */
    private static List<Entry> entries(String place, String raw) {
        String line = raw.strip();
        if (line.startsWith("\"")) {
            int close = closingQuote(line);
            if (close < 0) {
                throw new BadInputException(place + ": a quotation mark is not closed");
            }
            String quoted = line.substring(1, close).replace("\"\"", "\"");
            String rest = trim(uncommented(line.substring(close + 1)).replace('"', ' '));
            if (!rest.isEmpty()) {
                return Conditions.parse(place, quoted, rest);
            }
            // A spreadsheet quotes a whole line that holds a comma.
            line = quoted;
        }
        line = trim(uncommented(line));
        if (line.isEmpty()) {
            return List.of();
        }
        int at = split(line);
        if (at < 0) {
            at = line.lastIndexOf(':');
        }
        if (at < 0) {
            throw new BadInputException(place + ": cannot read " + Spelling.quote(line)
                    + "; write a goal like \"PTV: D95% >= 60 Gy\", start a comment with #,"
                    + " and give a table the headings Structure and Goal");
        }
        if (Conditions.holdsComparison(line.substring(0, at))) {
            throw new BadInputException(place + ": cannot read " + Spelling.quote(line)
                    + "; write one goal to a line, and put a name that looks like a goal in quotation marks");
        }
        String name = Normalizer.normalize(trim(line.substring(0, at)), Normalizer.Form.NFC);
        return Conditions.parse(place, name, trim(line.substring(at + 1).replace('"', ' ')));
    }

    /** The name in a line that {@link #fits}. */
    static String structure(String line) {
        String bare = trim(uncommented(line));
        return bare.substring(0, split(bare));
    }

    /** Whether the line has the shape of a goal. */
    static boolean fits(String line) {
        return split(trim(uncommented(line))) >= 0;
    }

    /** Where the name ends. Names may hold separators themselves, so it is the first that a condition follows. */
    private static int split(String line) {
        for (int i = 0; i < line.length() && line.length() <= LONGEST_LINE; i++) {
            // In "PTV 68 <= D50% <= 72 Gy" the number may belong to the name.
            boolean inName = line.charAt(i) == ' '
                    && BARE_NUMBER.matcher(line).region(i, line.length()).lookingAt();
            if (SEPARATORS.indexOf(line.charAt(i)) >= 0
                    && !inName
                    && Conditions.fits(trim(line.substring(i + 1).replace('"', ' ')))) {
                int colon = line.indexOf(':', i);
                return colon >= 0 && Conditions.fits(line.substring(colon + 1)) ? colon : i;
            }
        }
        return -1;
    }

    private static int closingQuote(String line) {
        int at = line.indexOf('"', 1);
        while (at >= 0 && line.startsWith("\"\"", at)) {
            at = line.indexOf('"', at + 2);
        }
        return at;
    }

    private static String uncommented(String line) {
        int hash = line.indexOf('#');
        return hash < 0 ? line : line.substring(0, hash);
    }

    private static String trim(String text) {
        String tidy = Spelling.tidy(text);
        int from = 0;
        int to = tidy.length();
        while (from < to && SEPARATORS.indexOf(tidy.charAt(from)) >= 0) {
            from++;
        }
        while (from < to && SEPARATORS.indexOf(tidy.charAt(to - 1)) >= 0) {
            to--;
        }
        return tidy.substring(from, to);
    }

    static String format(Prescription prescription) {
        return name(prescription.structure()) + ": Rx " + Decimals.plain(prescription.doseGy()) + " Gy";
    }

    static String format(Tissue tissue) {
        return name(tissue.structure()) + ": " + tissue.condition();
    }

    /** {@code withUnit} spells out the Gy of a V. */
    static String format(Goal goal, boolean withUnit) {
        String condition = goal.conditionAsTyped();
        if (!goal.isInPercent()
                && goal.metric() instanceof Metric.VolumeAtDose v
                && (withUnit || v.doseGy() >= MetricSyntax.BARE_DOSE_LIMIT_GY)) {
            condition = condition.replaceFirst(" ", "Gy ");
        }
        return name(goal.structure()) + ": " + condition
                + (goal.priority() == Goal.DEFAULT_PRIORITY ? "" : " priority " + goal.priority());
    }

    private static String name(String structure) {
        String name = structure.replace('\n', ' ').replace('\r', ' ');
        boolean plain = name.equals(trim(name))
                && !Conditions.holdsComparison(name)
                && Normalizer.isNormalized(name, Normalizer.Form.NFC)
                && name.chars().noneMatch(c -> "#\":{".indexOf(c) >= 0);
        return plain ? name : "\"" + name.replace("\"", "\"\"") + "\"";
    }
}
