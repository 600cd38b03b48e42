package apertura.io.goals;

import apertura.io.files.Faults;
import apertura.io.files.Json;
import apertura.io.files.Limits;
import apertura.model.BadInputException;
import apertura.model.Definition;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * The lines of a goal file that define structures and densities.
 *
 * @param rest the text with those lines left blank, so that the others keep their numbers
 */
public record DefinitionLines(List<Definition> definitions, String rest) {
    private static final int LONGEST_LINE = 2000;
    private static final int MOST = 500;
    private static final String NAME = "(\"(?:[^\"]++|\"\")*+\"|[^\"=:;,<>≤≥\\t]+?)";
    private static final Pattern SHAPE = Pattern.compile(NAME + "\\s*=(.*)");
    private static final Pattern DENSITY = Pattern.compile("(?i)" + NAME + "\\s*:\\s*density\\s*=?\\s*(.*)");
    private static final Pattern COLOUR = Pattern.compile("(?i)" + NAME + "\\s*:\\s*colou?r\\b\\s*=?\\s*([^<>≤≥:]*)");

    /** A threshold as people write it. */
    private static final Pattern COMPARED_HU =
            Pattern.compile("(?i)\"[^\"]*\"|\\bHU\\s*(?:([>≥])|[<≤])=?\\s*(-?[0-9]+)");

    /** Drawn contours make a long line, which only Apertura writes. */
    private static final String DRAWN = " = drawn(";

    /** What follows the = of a goal or a prescription. */
    private static final Pattern CONDITION = Pattern.compile("(?i).*[<>≤≥=].*|\\s*[0-9.,]+\\s*(c?Gy|%|cc)?\\s*");

    public static DefinitionLines of(String text) {
        List<Definition> definitions = new ArrayList<>();
        StringBuilder rest = new StringBuilder();
        int number = 0;
        // PortPy's criteria are JSON, which has no lines of this kind.
        for (String line : text.replace("\ufeff", "").stripLeading().startsWith("{")
                ? List.<String>of()
                : text.lines().toList()) {
            Optional<Definition> found = Faults.in("line " + ++number, () -> definition(line));
            if (found.isEmpty()) {
                rest.append(line);
            } else if (!definitions.contains(found.get())) {
                Definition added = found.get();
                if (definitions.stream()
                        .anyMatch(other -> other.getClass() == added.getClass()
                                && other.name().equals(added.name()))) {
                    throw new BadInputException("line " + number + ": " + added.name() + " is defined twice; keep one");
                }
                definitions.add(added);
                Limits.count(definitions.size(), MOST, "new structures");
            }
            rest.append('\n');
        }
        return new DefinitionLines(List.copyOf(definitions), definitions.isEmpty() ? text : rest.toString());
    }

    /** From a JSON file's list of such lines, which may be absent. */
    public static List<Definition> of(Json lines) {
        return Faults.in(
                lines,
                () -> of(lines.listOrEmpty().stream().map(Json::text).collect(Collectors.joining("\n")))
                        .definitions());
    }

    /** Text that {@link #of} reads back. */
    public static String format(List<Definition> definitions) {
        return definitions.stream().map(definition -> definition + "\n").collect(Collectors.joining());
    }

    private static Optional<Definition> definition(String raw) {
        int drawn = raw.lastIndexOf(DRAWN);
        if (drawn > 0 && raw.indexOf('"', drawn) < 0 && !raw.stripLeading().startsWith("#")) {
            return Optional.of(new Definition.Shape(
                    FormulaParser.name(raw.substring(0, drawn)),
                    FormulaParser.parse(raw.substring(raw.indexOf('=', drawn) + 1))));
        }
        if (raw.length() > LONGEST_LINE || !raw.matches("(?is).*(=|density|colou?r).*")) {
            return Optional.empty();
        }
        String line = plain(raw);
        // A spreadsheet quotes a whole line that holds a comma or a quotation mark.
        if (line.matches("\"(?:[^\"]++|\"\")*+\"")) {
            line = plain(FormulaParser.name(line));
        }
        Matcher density = DENSITY.matcher(line);
        if (density.matches() && !density.group(2).matches(".*[<>≤≥:].*")) {
            if (!density.group(2).matches("[0-9]+([.,][0-9]+)?|[.,][0-9]+")) {
                throw new BadInputException("write a density relative to water, such as \"Contrast: density 1.0\"");
            }
            return Optional.of(new Definition.Density(
                    FormulaParser.name(density.group(1)),
                    Double.parseDouble(density.group(2).replace(',', '.'))));
        }
        Matcher colour = COLOUR.matcher(line);
        if (colour.matches()) {
            return Optional.of(new Definition.Colour(FormulaParser.name(colour.group(1)), rgb(colour.group(2))));
        }
        Matcher shape = SHAPE.matcher(COMPARED_HU
                .matcher(line)
                .replaceAll(hu -> hu.group(2) == null
                        ? Matcher.quoteReplacement(hu.group())
                        : "hu(" + (hu.group(1) == null ? "below " : "above ") + hu.group(2) + ")"));
        // Excel may name its separator in the first line.
        if (!shape.matches()
                || line.matches("(?i)sep=\\W?")
                || CONDITION
                        .matcher(shape.group(2).replaceAll("\"[^\"]*\"", "name"))
                        .matches()
                || (!line.contains("\"") && GoalLines.fits(raw))) {
            return Optional.empty();
        }
        return Optional.of(
                new Definition.Shape(FormulaParser.name(shape.group(1)), FormulaParser.parse(shape.group(2))));
    }

    private static int rgb(String text) {
        List<String> parts = List.of(text.split("[ ,;]+", -1));
        if (parts.size() != 3
                || !parts.stream().allMatch(part -> part.matches("[0-9]{1,3}") && Integer.parseInt(part) <= 255)) {
            throw new BadInputException(
                    "write a colour as red, green and blue from 0 to 255, such as \"PTV: colour 255 128 0\"");
        }
        return parts.stream().mapToInt(Integer::parseInt).reduce(0, (rgb, part) -> rgb << 8 | part);
    }

    /** Without a comment, a spreadsheet's empty cells and a word processor's signs. What is quoted stays as it is. */
    private static String plain(String raw) {
        StringBuilder line = new StringBuilder();
        String closers = "";
        for (char c : raw.toCharArray()) {
            if (!closers.isEmpty()) {
                boolean closes = closers.indexOf(c) >= 0;
                line.append(closes ? '"' : c);
                closers = closes ? "" : closers;
            } else if (c == '#') {
                break;
            } else if ("\"“„”".indexOf(c) >= 0) {
                line.append('"');
                closers = c == '"' ? "\"" : "“”";
            } else if (Character.getType(c) != Character.FORMAT) {
                line.append("−–—‐‑".indexOf(c) >= 0 ? '-' : Character.isSpaceChar(c) ? ' ' : c);
            }
        }
        int end = line.length();
        while (end > 0 && ",; \t".indexOf(line.charAt(end - 1)) >= 0) {
            end--;
        }
        return line.substring(0, end).strip();
    }
}
