package apertura.io.goals;

import apertura.model.BadInputException;
import apertura.model.Formula;
import apertura.model.Side;
import apertura.model.Traits;
import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The right side of a definition. Operators apply from left to right. */
public final class FormulaParser {
    private static final String OPERATORS = "+-|&()";
    private static final int MOST_PARTS = 60;
    private static final String NUMBER = "([0-9]+(?:[.,][0-9]*)?|[.,][0-9]+)";
    private static final String MM = "\\s*" + NUMBER + "\\s*(mm|cm)?\\s*";
    private static final Pattern LENGTH = Pattern.compile("(?i)" + MM + "(?=[-+|&()]|$)");
    private static final Pattern SIDE = Pattern.compile("(?i)[\\s,;]*([a-z]+)[\\s:]*" + MM);
    private static final String HU = "\\s*(-?[0-9]{1,6})\\s*(?:HU)?\\s*";
    private static final Pattern THRESHOLD =
            Pattern.compile("(?i)hu\\s*\\(\\s*(?:(above|below)" + HU + "|" + HU + "to" + HU + ")\\)");
    private static final Pattern BOLUS = Pattern.compile("(?i)bolus\\s*\\((.+?)[,;]" + MM + "\\)");
    private static final Pattern COUCH =
            Pattern.compile("(?i)couch\\s*\\(" + MM + "[,;]" + MM + "(?:[,;]" + MM + ")?\\)");
    private static final Pattern DRAWN = Pattern.compile("drawn\\((\\w*+):([0-9]+(?:\\.[0-9]+)?)?:([\\w-]*+)\\)");
    private static final Pattern FUNCTION = Pattern.compile("(?i)(hu|bolus|couch|drawn)\\s*\\(");
    private static final Pattern BODY = Pattern.compile("(?i)body\\s*\\(\\s*CT\\s*\\)");

    private final String text;
    private int at;
    private int parts;

    private FormulaParser(String text) {
        this.text = text;
    }

    public static Formula parse(String text) {
        Optional<Formula> whole = whole(text.strip());
        if (whole.isPresent()) {
            return whole.get();
        }
        FormulaParser parser = new FormulaParser(text);
        Formula formula = parser.formula();
        if (parser.next() != 0) {
            throw new BadInputException("a bracket is closed that was not opened");
        }
        return formula;
    }

    /** Those that stand alone, since they also say what kind of structure they make. */
    private static Optional<Formula> whole(String text) {
        Matcher drawn = DRAWN.matcher(text);
        Matcher bolus = BOLUS.matcher(text);
        Matcher couch = COUCH.matcher(text);
        if (drawn.matches()) {
            return Optional.of(new Formula.Drawn(
                    new Traits(null, drawn.group(1), drawn.group(2) == null ? null : Double.valueOf(drawn.group(2))),
                    drawn.group(3)));
        }
        if (couch.matches()) {
            return Optional.of(new Formula.Couch(
                    millimetres(couch, 1), millimetres(couch, 3), couch.group(5) == null ? 0 : millimetres(couch, 5)));
        }
        return bolus.matches()
                ? Optional.of(new Formula.Bolus(name(bolus.group(1)), millimetres(bolus, 2)))
                : Optional.empty();
    }

    /** The widths that follow a margin in brackets, such as "(posterior 5 mm)". */
    private Map<Side, Double> sides(int sign) {
        Map<Side, Double> sides = new EnumMap<>(Side.class);
        if (next() != '(') {
            return sides;
        }
        at++;
        do {
            Matcher item = SIDE.matcher(text).region(at, text.length());
            String word = item.lookingAt() ? item.group(1).toLowerCase(Locale.ROOT) : "?";
            Side side = Stream.of(Side.values())
                    .filter(named -> named.toString().startsWith(word))
                    .findFirst()
                    .orElseThrow(
                            () -> new BadInputException(
                                    "write a margin's sides like \"+ 10 mm (posterior 5 mm, superior 7 mm)\"; they are left, right, anterior, posterior, superior and inferior"));
            if (sides.put(side, sign * millimetres(item, 2) + 0.0) != null) {
                throw new BadInputException("the margin's " + side + " side is given twice");
            }
            at = item.end();
        } while (next() != ')');
        at++;
        return sides;
    }

    private static Formula threshold(Matcher range) {
        if (range.group(1) == null) {
            return new Formula.Threshold(Integer.parseInt(range.group(3)), Integer.parseInt(range.group(4)));
        }
        int hu = Integer.parseInt(range.group(2));
        return range.group(1).equalsIgnoreCase("above")
                ? new Formula.Threshold(hu, Double.POSITIVE_INFINITY)
                : new Formula.Threshold(Double.NEGATIVE_INFINITY, hu);
    }

    private Formula formula() {
        Formula formula = operand();
        boolean united = false;
        for (char operator = next(); operator != 0 && operator != ')'; operator = next()) {
            at++;
            Matcher length = LENGTH.matcher(text).region(at, text.length());
            if ((operator == '+' || operator == '-') && length.lookingAt()) {
                int sign = operator == '+' ? 1 : -1;
                at = length.end();
                formula = new Formula.Margin(formula, sign * millimetres(length, 1) + 0.0, sides(sign));
                count();
            } else if (operator == '&' && united) {
                throw new BadInputException("| followed by & can be read in two ways; add brackets");
            } else {
                united |= operator == '|';
                formula = new Formula.Combination(formula, operator(operator), operand());
            }
        }
        return formula;
    }

    /** From this group's number and the next one's unit. */
    private static double millimetres(Matcher length, int group) {
        if (length.group(group + 1) == null) {
            throw new BadInputException("the margin " + length.group(group)
                    + " needs a unit, mm or cm; put a name that holds - or + in quotation marks");
        }
        return new BigDecimal(length.group(group).replace(',', '.'))
                .movePointRight(length.group(group + 1).equalsIgnoreCase("cm") ? 1 : 0)
                .doubleValue();
    }

    private static Formula.Operator operator(char symbol) {
        return switch (symbol) {
            case '|' -> Formula.Operator.UNION;
            case '&' -> Formula.Operator.OVERLAP;
            case '-' -> Formula.Operator.DIFFERENCE;
            case '+' -> throw new BadInputException("+ takes a margin, such as 5 mm; join structures with |");
            default ->
                throw new BadInputException("an operator is missing before " + symbol
                        + "; put a name that holds brackets in quotation marks");
        };
    }

    private Formula operand() {
        count();
        char first = next();
        Matcher body = BODY.matcher(text).region(at, text.length());
        if (body.lookingAt()) {
            at = body.end();
            return new Formula.BodyOnCt();
        }
        Matcher range = THRESHOLD.matcher(text).region(at, text.length());
        if (range.lookingAt()) {
            at = range.end();
            return threshold(range);
        }
        if (FUNCTION.matcher(text).region(at, text.length()).lookingAt()) {
            throw new BadInputException(
                    "write hu(above 2000), hu(below -500) or hu(-950 to -500); or, alone on its line, bolus(PTV, 5 mm) or couch(530 mm, 50 mm)");
        }
        if (first == '(') {
            at++;
            Formula inner = formula();
            if (next() != ')') {
                throw new BadInputException("a bracket is not closed");
            }
            at++;
            return inner;
        }
        int from = at;
        if (first == '"') {
            at = afterQuoted(text, at);
        } else {
            while (at < text.length() && OPERATORS.indexOf(text.charAt(at)) < 0) {
                at++;
            }
        }
        String name = name(text.substring(from, at));
        if (name.isEmpty()) {
            throw new BadInputException("a structure's name is missing "
                    + (from == text.length() ? "at the end" : "before " + text.substring(from)));
        }
        return new Formula.Named(name);
    }

    /** Where the quoted name that starts here ends. Two quotation marks stand for one. */
    static int afterQuoted(String text, int start) {
        int close = text.indexOf('"', start + 1);
        while (close >= 0 && text.startsWith("\"\"", close)) {
            close = text.indexOf('"', close + 2);
        }
        if (close < 0) {
            throw new BadInputException("a quotation mark is not closed");
        }
        return close + 1;
    }

    static String name(String written) {
        String name = written.strip();
        return name.length() > 1 && name.startsWith("\"") && name.endsWith("\"")
                ? name.substring(1, name.length() - 1).replace("\"\"", "\"")
                : Normalizer.normalize(name, Normalizer.Form.NFC);
    }

    private void count() {
        if (++parts > MOST_PARTS) {
            throw new BadInputException(
                    "the formula has more than " + MOST_PARTS + " parts; make some of them structures of their own");
        }
    }

    /** The next character that is no space, or 0 at the end. */
    private char next() {
        while (at < text.length() && Character.isWhitespace(text.charAt(at))) {
            at++;
        }
        return at < text.length() ? text.charAt(at) : 0;
    }
}
