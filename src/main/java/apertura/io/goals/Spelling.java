package apertura.io.goals;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** Brings the ways in which people type a goal to one spelling. */
final class Spelling {
    private static final Pattern SPACES = Pattern.compile("[\\s\\p{Z}]+");
    private static final Pattern INVISIBLE = Pattern.compile("\\p{Cf}");
    private static final Pattern GROUPS = Pattern.compile(
            "(?<![\\w.,])[1-9]\\d{0,2}(?:[ '’]\\d{3}){1,4}(?!\\d)|(?<=[vd])[1-9]\\d?[ '’]\\d{3}(?= ?cgy)");
    private static final String AMOUNT = "([\\d.,]{1,40} ?(?:%|c?gy|cc)?)";

    private record Rule(Pattern pattern, String replacement) {
        Rule(String regex, String replacement) {
            this(Pattern.compile(regex), replacement);
        }
    }

    private static final List<Rule> RULES = List.of(
            new Rule("[−–—‐]", "-"),
            new Rule("cm\\^?3|ccm|ml", "cc"),
            new Rule("(?<=gy|cc)\\.(?=$| )", ""),
            new Rule("(?<![a-z])(?:per ?cent|pct)\\b", "%"),
            new Rule("(?<![a-z])(c?)gr[ae]ys?\\b", "$1gy"),
            new Rule("% ?(?:of )?(?:the )?(?:rx|prescription)", "%"),
            new Rule("[≤≦⩽]|< =|=<|\\b(?:at ?most|no more than|less than(?: or equal to)?)(?![a-z])", "<="),
            new Rule("[≥≧⩾]|> =|=>|\\b(?:at ?least|(?:more|greater) than(?: or equal to)?)(?![a-z])", ">="),
            // With both marks, the last is the decimal one.
            new Rule("(?<![\\d.,])(\\d{1,3})(?:,(\\d{3}\\.)|\\.(\\d{3},))(?=\\d)", "$1$2$3"),
            // RayStation's sentences: "At most 50 % volume at 5000 cGy dose".
            new Rule("^([<>]=) " + AMOUNT + " volume at " + AMOUNT + " dose", "v$3 $1 $2"),
            new Rule("^([<>]=) " + AMOUNT + " dose at " + AMOUNT + " volume", "d$3 $1 $2"),
            new Rule("^([<>]=) " + AMOUNT + " average dose", "mean $1 $2"),
            // An exponent after the limit: "gEUD <= 60 Gy (a=8)".
            new Rule("^g?eud ?([<>][^a]{1,60}?)[ ,;(]{1,3}(a ?= ?-?[\\d.,]{1,20})\\)?", "geud($2) $1"));

    private Spelling() {}

    /** With single ordinary spaces and without invisible characters. */
    static String tidy(String text) {
        return SPACES.matcher(INVISIBLE.matcher(text).replaceAll(""))
                .replaceAll(" ")
                .strip();
    }

    /** In lower case, with ASCII signs, one name for each unit, and no marks between thousands. */
    static String normal(String condition) {
        String text =
                Normalizer.normalize(tidy(condition), Normalizer.Form.NFKC).toLowerCase(Locale.ROOT);
        text = GROUPS.matcher(text).replaceAll(number -> number.group().replaceAll("\\D", ""));
        for (Rule rule : RULES) {
            text = rule.pattern().matcher(text).replaceAll(rule.replacement());
        }
        return text;
    }

    static String quote(String text) {
        String shown = tidy(text).replaceAll("\\p{Cc}", "?");
        return "\"" + (shown.length() > 80 ? shown.substring(0, 80) + "..." : shown) + "\"";
    }
}
