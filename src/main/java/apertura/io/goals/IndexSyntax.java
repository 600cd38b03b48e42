package apertura.io.goals;

import apertura.model.BadInputException;
import apertura.model.Goal;
import apertura.model.Sense;
import apertura.model.TargetIndex;
import apertura.model.Unit;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Limits on a target's stereotactic indices. Such a goal is read as one on a volume, and then changed. */
final class IndexSyntax {
    private static final Pattern CONDITION = Pattern.compile(
            "(?i)(?:(?<paddick>paddick(?:'?s)?(?: ?(?:ci|index))?|pci)|(?<ci>(?:rtog ?)?ci|r100%?)|(?<gi>gi|gradient index)|(?<r50>r50%?)|d2 ?cm)(?: ?\\[%\\])? ?(?<rest>[<>≤≥=?].*)");
    private static final Pattern LIMIT =
            Pattern.compile("(?i)(priority ?[=:]? ?)?\\d+(?:[.,]\\d+)?(?![\\d.,]*\\d| ?(?:%|c?gy|cc))");

    private IndexSyntax() {}

    /** The goal on a volume that has the condition's shape; any other condition as it is. */
    static String asVolume(String condition) {
        Matcher m = CONDITION.matcher(Spelling.tidy(condition));
        if (!m.matches()) {
            return condition;
        }
        String unit = kind(m) == TargetIndex.Kind.D2CM ? "%" : "cc";
        return "V1Gy "
                + LIMIT.matcher(m.group("rest")).replaceAll(number -> number.group(1) == null ? "$0" + unit : "$0");
    }

    private static TargetIndex.Kind kind(Matcher m) {
        return Arrays.stream(TargetIndex.Kind.values())
                .filter(kind ->
                        kind == TargetIndex.Kind.D2CM || m.group(kind.name().toLowerCase(Locale.ROOT)) != null)
                .findFirst()
                .orElseThrow();
    }

    /** What the condition means, given how {@link #asVolume} is read. */
    static List<Entry> read(String condition, Function<String, List<Entry>> reading) {
        Matcher m = CONDITION.matcher(Spelling.tidy(condition));
        if (!m.matches()) {
            return reading.apply(condition);
        }
        TargetIndex index = new TargetIndex(kind(m));
        String wrong = "cannot read " + Spelling.quote(condition)
                + "; write it like R50 <= 4.5, CI <= 1.2, GI <= 4, Paddick >= 0.8 or D2cm <= 50%";
        List<Entry> entries;
        try {
            entries = reading.apply(asVolume(condition));
        } catch (BadInputException e) {
            throw new BadInputException(wrong, e);
        }
        return entries.stream()
                .filter(entry -> !(entry instanceof Entry.Doubt))
                .<Entry>map(entry -> {
                    if (!(entry instanceof Entry.Absolute read)
                            || !read.goal().isPhysical()
                            || Goal.written(index, read.goal().sense()) != Sense.AT_MOST
                            || (read.goal().metric().unit() == Unit.PERCENT) != (index.unit() == Unit.PERCENT)) {
                        throw new BadInputException(wrong);
                    }
                    Goal limit = read.goal();
                    return new Entry.Absolute(
                            read.place(),
                            new Goal(
                                            limit.structure(),
                                            index,
                                            Sense.AT_MOST,
                                            limit.limit(),
                                            limit.priority(),
                                            limit.acceptable())
                                    .withNominal(limit.nominal()),
                            false);
                })
                .toList();
    }
}
