package apertura.io.goals;

import apertura.model.BadInputException;
import apertura.model.Basis;
import apertura.model.Goal;
import apertura.model.Metric;
import apertura.model.Prescription;
import apertura.model.Sense;
import apertura.model.Unit;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The grammar of what follows a structure's name. */
final class Conditions {
    private static final int LONGEST = 300;
    private static final String Q = Quantity.PATTERN;
    private static final String SIGN = "(?:<=|>=|<|>|=|\\?)";
    private static final String TO = " ?(?:-|to|and|\\.\\.\\.?) ?";
    private static final String METRIC =
            "(?<metric>" + MetricSyntax.ANY + ")(?: ?[\\[(] ?(?<unit>" + Quantity.UNIT + ") ?[\\])])?";

    /** "69 Gy <= D50% <= 72 Gy", "D50% 69-72 Gy", "V50 <= 25%" or "V50 <= 25-30%". */
    private static final Pattern COMPARISON = Pattern.compile("(?:(?<before>" + Q + ") ?(?<signBefore>" + SIGN + ") ?)?"
            + METRIC + "(?: ?(?<sign>" + SIGN + ") ?| between | )(?<limit>" + Q + ")(?:" + TO + "(?<to>" + Q + "))?");

    private static final String ACCEPTABLE = "(?:(?:acceptable )?variation(?: acceptable)?|acceptable|var\\.?)";
    private static final Pattern PARTS =
            Pattern.compile("(?<main>.+?)(?:[ ,;]*\\(? ?" + ACCEPTABLE + " ?:? ?(?<second>.+?) ?\\)?| ?\\((?<bare>"
                    + SIGN + "? ?" + Q + ")\\))?" + "(?:[ ,;]*priority ?[=:]? ?(?<priority>" + Quantity.NUMBER + "))?");

    private static final Pattern SECOND =
            Pattern.compile("(?<sign>" + SIGN + ")? ?(?<limit>" + Q + ")(?:" + TO + SIGN + "? ?(?<to>" + Q + "))?");
    private static final Pattern RX =
            Pattern.compile("(?:rx|prescription) ?(?:[\\[(](" + Quantity.UNIT + ")[\\])])? ?[=:]? ?(" + Q + ")");
    /** At the end, or before the priority. */
    private static final Pattern NOMINAL = Pattern.compile("[ ,;]*[(\\[]? ?nominal ?[)\\]]?(?=[ ,;]*(?:priority.*)?$)");

    private static final Pattern HOLDS = Pattern.compile("(?i)(?:[<>≤≥]=?|\\brx) ?\\d");

    /** One side of a goal, as it was written. */
    private record Bound(Sense comparison, Quantity limit) {}

    private Conditions() {}

    /** Whether the text has the shape of a condition, though its values may still be refused. */
    static boolean fits(String condition) {
        if (condition.length() > LONGEST) {
            return false;
        }
        String text = NOMINAL.matcher(Spelling.normal(BiologySyntax.physical(IndexSyntax.asVolume(condition))))
                .replaceFirst("");
        Matcher parts = PARTS.matcher(text);
        return RX.matcher(text).matches()
                || BiologySyntax.isTissue(text)
                || (parts.matches() && comparison(parts.group("main")).isPresent());
    }

    /** A metric and one number with no sign between them is no comparison. */
    private static Optional<Matcher> comparison(String text) {
        Matcher m = COMPARISON.matcher(text);
        return m.matches() && (m.group("sign") != null || (m.group("to") != null && m.group("before") == null))
                ? Optional.of(m)
                : Optional.empty();
    }

    /** Whether a condition seems to stand somewhere in the text, so that taking it for a name would lose a goal. */
    static boolean holdsComparison(String text) {
        return HOLDS.matcher(text).find();
    }

    /** One entry, or two for a range. */
    static List<Entry> parse(String place, String structure, String condition) {
        try {
            if (condition.length() > LONGEST || structure.isBlank()) {
                return entries(place, structure, condition);
            }
            return BiologySyntax.tissue(structure, condition)
                    .<List<Entry>>map(tissue -> List.of(new Entry.Trait(tissue)))
                    .orElseGet(() -> IndexSyntax.read(
                            condition,
                            text -> BiologySyntax.restore(
                                    text, entries(place, structure, BiologySyntax.physical(text)))));
        } catch (BadInputException e) {
            throw place.isEmpty() ? e : e.in(place);
        }
    }

    private static List<Entry> entries(String place, String structure, String condition) {
        if (structure.isBlank()) {
            throw new BadInputException("the structure's name is missing");
        }
        String whole = condition.length() > LONGEST ? "?" : Spelling.normal(condition);
        String text = NOMINAL.matcher(whole).replaceFirst("");
        if (text.isEmpty()) {
            throw new BadInputException(Spelling.quote(structure) + " has no goal; give it one, or remove it");
        }
        Matcher rx = RX.matcher(text);
        if (rx.matches()) {
            Quantity dose = Quantity.of(rx.group(2)).orIn(Objects.toString(rx.group(1), ""));
            if (!dose.isDose()) {
                throw new BadInputException("a prescription needs its unit, Gy or cGy");
            }
            return List.of(new Entry.Stated(place, new Prescription(structure, dose.value())));
        }
        Matcher parts = PARTS.matcher(text);
        Matcher m = (parts.matches() ? comparison(parts.group("main")) : Optional.<Matcher>empty())
                .orElseThrow(() -> new BadInputException("cannot read " + Spelling.quote(condition)
                        + " as a goal; write it like V68 >= 95%, D2cc <= 70 Gy, Dmean <= 26 Gy or Rx 68 Gy"));
        MetricSyntax.Typed typed = MetricSyntax.read(m.group("metric"));
        List<Bound> bounds = bounds(m, "", condition);
        String unit = bounds.get(0).limit().unit();
        if (unit.isEmpty() || (typed.isVolume() ? unit.endsWith("gy") : unit.equals("cc"))) {
            throw new BadInputException("the limit in " + Spelling.quote(condition) + " needs the unit "
                    + (typed.isVolume() ? "% or cc" : "Gy, cGy or % of the prescription"));
        }
        Metric metric = typed.in(unit.equals("%") ? Unit.PERCENT : Unit.CC);
        int priority = parts.group("priority") == null ? Goal.DEFAULT_PRIORITY : priority(parts.group("priority"));
        // After a sign, the far end of a range is the second tier.
        String second = Stream.of(parts.group("second"), parts.group("bare"), bounds.size() == 1 ? m.group("to") : null)
                .filter(Objects::nonNull)
                .reduce((one, other) -> {
                    throw new BadInputException(Spelling.quote(condition) + " has two acceptable variations; keep one");
                })
                .orElse("");
        List<Entry> entries = new ArrayList<>();
        for (Bound bound : bounds) {
            Double acceptable = second.isEmpty() ? null : acceptable(second, metric, bound, bounds.size() > 1);
            Goal goal = new Goal(
                    structure,
                    metric,
                    Goal.written(metric, bound.comparison()),
                    bound.limit().value(),
                    priority,
                    acceptable,
                    !text.equals(whole),
                    0,
                    Basis.PLAIN);
            String doseUnit = typed.isVolume() ? typed.parameter().unit() : unit;
            entries.add(
                    doseUnit.equals("%")
                            ? new Entry.Relative(place, goal)
                            : new Entry.Absolute(place, goal, doseUnit.isEmpty()));
        }
        // Nobody pads a decimal to three places without need.
        Quantity.dottedVolume(condition)
                .filter(digits -> digits.endsWith("0"))
                .ifPresent(digits ->
                        entries.add(new Entry.Doubt("In " + Spelling.quote(structure + ": " + condition) + ", " + digits
                                + " was read as a decimal. For thousands, write " + digits.replace(".", "") + ".")));
        return entries;
    }

    /** The lower bound first. A number without a unit takes the other's, or else the metric's. */
    private static List<Bound> bounds(Matcher m, String usualUnit, String condition) {
        String sign = Objects.toString(m.group("sign"), "=");
        Quantity limit = Quantity.of(m.group("limit"));
        Quantity other =
                Quantity.of(Objects.toString(m.group("before"), Objects.toString(m.group("to"), m.group("limit"))));
        String stated = Objects.toString(m.group("unit"), "");
        String unit = limit.orIn(other.unit()).orIn(stated).orIn(usualUnit).unit();
        limit = like(limit, unit);
        other = like(other, unit);
        like(new Quantity("0", stated), unit);
        if (m.group("before") != null) {
            if (m.group("to") != null || side(m.group("signBefore"), condition) != side(sign, condition)) {
                throw new BadInputException("cannot read the range " + Spelling.quote(condition)
                        + "; write it like 69 Gy <= D50% <= 72 Gy");
            }
            return side(sign, condition) == Sense.AT_MOST ? range(other, limit) : range(limit, other);
        }
        return m.group("to") != null && sign.equals("=")
                ? range(limit, other)
                : List.of(new Bound(side(sign, condition), limit));
    }

    private static List<Bound> range(Quantity least, Quantity most) {
        if (least.value() > most.value()) {
            throw new BadInputException("the range from " + least.digits() + " to " + most.digits()
                    + " is empty; give the lower end first");
        }
        return List.of(new Bound(Sense.AT_LEAST, least), new Bound(Sense.AT_MOST, most));
    }

    private static Quantity like(Quantity quantity, String unit) {
        Quantity whole = quantity.orIn(unit);
        if (!whole.unit().equals(unit) && !(whole.isDose() && unit.endsWith("gy"))) {
            throw new BadInputException("one goal has limits in both "
                    + whole.unit().replace("gy", "Gy") + " and " + unit.replace("gy", "Gy") + "; use one unit");
        }
        return whole;
    }

    private static Sense side(String sign, String condition) {
        if (sign.equals("=") || sign.equals("?")) {
            throw new BadInputException(Spelling.quote(condition) + " has \"" + sign
                    + "\" where <= or >= belongs; a file that is not saved as UTF-8 loses the signs ≤ and ≥");
        }
        return sign.startsWith("<") ? Sense.AT_MOST : Sense.AT_LEAST;
    }

    /** From "30", "<= 30%", "25-30%" or the whole goal again. Null where a range's variation is for its other end. */
    private static @Nullable Double acceptable(String text, Metric metric, Bound first, boolean ofRange) {
        String unit = first.limit().unit();
        Matcher m = SECOND.matcher(text);
        List<Bound> offered;
        if (!m.matches()) {
            Matcher whole = comparison(text)
                    .filter(again -> MetricSyntax.read(again.group("metric"))
                            .in(metric.unit())
                            .equals(metric))
                    .orElseThrow(() -> new BadInputException("the acceptable variation " + Spelling.quote(text)
                            + " must be a second limit for the same " + metric));
            offered = bounds(whole, unit, text);
        } else if (m.group("to") != null) {
            Quantity to = Quantity.of(m.group("to")).orIn(unit);
            Quantity from = Quantity.of(m.group("limit")).orIn(to.unit());
            offered = from.value() <= to.value() ? range(from, to) : range(to, from);
        } else if (m.group("sign") == null && ofRange) {
            throw new BadInputException("the acceptable variation " + Spelling.quote(text)
                    + " does not say which end of the range it moves");
        } else {
            offered = List.of(new Bound(
                    m.group("sign") == null ? first.comparison() : side(m.group("sign"), text),
                    Quantity.of(m.group("limit"))));
        }
        Optional<Double> same = offered.stream()
                .filter(bound -> bound.comparison() == first.comparison())
                .map(bound -> like(bound.limit(), unit).value())
                .findFirst();
        if (same.isEmpty() && !ofRange) {
            throw new BadInputException(
                    "the acceptable variation " + Spelling.quote(text) + " points the other way than its goal");
        }
        return same.orElse(null);
    }

    static int priority(String text) {
        String digits = Spelling.normal(text);
        double priority = digits.matches(Quantity.NUMBER) ? Double.parseDouble(digits.replace(',', '.')) : 0;
        if (priority != (int) priority || priority < 1 || priority > Goal.LOWEST_PRIORITY) {
            throw new BadInputException("the priority " + Spelling.quote(text) + " must be a whole number from 1 to "
                    + Goal.LOWEST_PRIORITY);
        }
        return (int) priority;
    }
}
