package apertura.io.goals;

import apertura.io.goals.Heading.Role;
import apertura.model.BadInputException;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * One row of a table, by the parts that its cells play.
 *
 * @param inOrder the cells that make the condition, in the order of their columns
 */
record SheetRow(String place, Map<Role, String> cells, List<String> inOrder) {
    private static final Pattern BLANK = Pattern.compile("(?i)|[-–—]+|n/?a|none");
    /** What a column headed Type holds where it is about the structure, and not the metric. */
    private static final Pattern STRUCTURE_TYPE = Pattern.compile("(?i)targets?|oars?|organs?( at risk)?");

    private static final Set<Role> APART =
            EnumSet.of(Role.STRUCTURE, Role.PRIORITY, Role.VARIATION, Role.LOWER, Role.UPPER, Role.PARAMETER);

    static SheetRow of(String place, List<Heading> headings, List<String> texts) {
        Map<Role, String> cells = new EnumMap<>(Role.class);
        List<String> inOrder = new ArrayList<>();
        for (int i = 0; i < texts.size(); i++) {
            if (texts.get(i).isEmpty()) {
                continue;
            }
            if (i >= headings.size()) {
                throw new BadInputException(
                        place
                                + ": the row has more cells than there are headings; put a cell that holds a decimal comma in quotation marks");
            }
            Role role = headings.get(i).role();
            String cell =
                    role == Role.STRUCTURE ? texts.get(i) : headings.get(i).complete(texts.get(i));
            if (role == Role.OTHER && Conditions.holdsComparison(cell)) {
                throw new BadInputException(
                        place + ": " + Spelling.quote(cell) + " in column " + (i + 1)
                                + " looks like a further goal; give it a row of its own, or head the column Variation or Comment");
            }
            if (role == Role.STRUCTURE) {
                // A checker lists the template's name and then the plan's.
                cells.put(role, Normalizer.normalize(cell, Normalizer.Form.NFC));
            } else if (role != Role.OTHER
                    && role != Role.COMMENT
                    && !BLANK.matcher(cell).matches()
                    && !STRUCTURE_TYPE.matcher(cell).matches()) {
                cells.merge(role, cell, (a, b) -> a + " " + b);
                if (!APART.contains(role)) {
                    inOrder.add(cell);
                }
            }
        }
        return new SheetRow(place, cells, inOrder);
    }

    static boolean isGroupTitle(String text) {
        return STRUCTURE_TYPE.matcher(text).matches();
    }

    String cell(Role role) {
        return cells.getOrDefault(role, "");
    }

    /** The row as a written goal, with its second tier. */
    String condition() {
        String second = cell(Role.VARIATION);
        for (String first : List.of(joined(""), String.join(" ", inOrder), between())) {
            if (Conditions.fits(first)) {
                return second.isEmpty() ? first : first + " acceptable " + second;
            }
        }
        // With no first tier, the second is the goal. A sign on its own shows that a limit was forgotten.
        boolean secondOnly = !second.isEmpty()
                && cell(Role.GOAL).isEmpty()
                && cell(Role.LIMIT).isEmpty()
                && cell(Role.OPERATOR).isEmpty();
        return secondOnly ? joined(second) : String.join(" ", inOrder);
    }

    /** The cells in the order of a written goal, whatever the order of the columns. */
    private String joined(String limit) {
        String kind = cell(Role.METRIC).toLowerCase(Locale.ROOT);
        Role parameter = kind.matches("c?v")
                ? Role.DOSE
                : kind.matches("dc?") ? Role.VOLUME : kind.matches("g?eud") ? Role.PARAMETER : Role.OTHER;
        String rest = Stream.of(Role.OPERATOR, Role.GOAL, Role.DOSE, Role.VOLUME, Role.LIMIT)
                .filter(role -> role != parameter)
                .map(this::cell)
                .collect(Collectors.joining(" "));
        return String.join(" ", cell(Role.METRIC), cell(parameter), rest, limit, cell(Role.UNIT));
    }

    /** From columns for the lower and the upper limit. */
    private String between() {
        String lower = cell(Role.LOWER);
        String upper = cell(Role.UPPER);
        return joined(
                lower.isEmpty()
                        ? (upper.isEmpty() ? "" : "<= " + upper)
                        : upper.isEmpty() ? ">= " + lower : "= " + lower + " to " + upper);
    }
}
