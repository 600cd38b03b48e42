package apertura.io.goals;

import apertura.model.BadInputException;
import apertura.model.Formula;
import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The right side of a definition. Operators apply from left to right. */
public final class FormulaParser {
    private static final String OPERATORS = "+-|&()";
    private static final int MOST_PARTS = 60;
    private static final Pattern LENGTH =
            Pattern.compile("(?i)\\s*([0-9]+(?:[.,][0-9]*)?|[.,][0-9]+)\\s*(mm|cm)?\\s*(?=[-+|&)]|$)");
    private static final Pattern BODY = Pattern.compile("(?i)body\\s*\\(\\s*CT\\s*\\)");

    private final String text;
    private int at;
    private int parts;

    private FormulaParser(String text) {
        this.text = text;
    }

    public static Formula parse(String text) {
        FormulaParser parser = new FormulaParser(text);
        Formula formula = parser.formula();
        if (parser.next() != 0) {
            throw new BadInputException("a bracket is closed that was not opened");
        }
        return formula;
    }

    private Formula formula() {
        Formula formula = operand();
        boolean united = false;
        for (char operator = next(); operator != 0 && operator != ')'; operator = next()) {
            at++;
            Matcher length = LENGTH.matcher(text).region(at, text.length());
            if ((operator == '+' || operator == '-') && length.lookingAt()) {
                formula = new Formula.Margin(formula, (operator == '+' ? 1 : -1) * millimetres(length));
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

    private double millimetres(Matcher length) {
        if (length.group(2) == null) {
            throw new BadInputException("the margin " + length.group(1)
                    + " needs a unit, mm or cm; put a name that holds - or + in quotation marks");
        }
        at = length.end();
        return new BigDecimal(length.group(1).replace(',', '.'))
                .movePointRight(length.group(2).equalsIgnoreCase("cm") ? 1 : 0)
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
