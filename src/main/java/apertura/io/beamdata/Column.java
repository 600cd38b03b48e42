package apertura.io.beamdata;

import apertura.model.Case;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A column, as its heading names it.
 *
 * @param unit in lower case; empty if the heading has none
 */
record Column(Role role, String unit) {
    private static final Pattern UNIT = Pattern.compile(
            "(?:(?<![a-z])|(?<=field|size|ssd|depth|axis))(?:in )?([cm]m|inch(?:es)?|%|(?<=[(\\[])(?:m|in)(?=[)\\]]))(?:\\^?2| ?[x×] ?[cm]m)?(?![a-z])");
    private static final Pattern ASIDE = Pattern.compile(
            "[(\\[][^)\\]]{0,60}[)\\]]|\\b(?:measured|normali[sz]ed)\\b|\\d{1,2} ?(?:mv|x)?[ -]?fff|\\d{1,2} ?(?:mv|x\\b)");

    /** With the headings that mean it, as {@link Case#nameKey} spells them. Of the readings, the first that is there counts. */
    enum Role {
        OUTPUT("(relative|total|field)?(output(factors?|ratio)?)|r?of|scp|total(scatter)?factors?|fieldfactors?"),
        RELATIVE_DOSE("rel(ative)?dose"),
        DOSE("dose|pdd|value|reading|(percent(age)?)?depthdose|percentdose|dd|oar|offaxisratio|profile|signal|charge"),
        TPR("t[pm]r|tissue(phantom|maximum)ratio"),
        FIELD(
                "(square)?field(size|side|width)?|fs|size|side(length|ofsquare(field)?)?|eq(uivalent)?sq(uare)?(field)?(size)?|(jaw|collimator)(size|setting)"),
        FIELD_X("(field(size)?|fs|jaws?)x|x(jaws?|field(size)?)|width"),
        FIELD_Y("(field(size)?|fs|jaws?)y|y(jaws?|field(size)?)|(field)?(length|height)"),
        SSD("[sf]sd|source(to)?(surface|skin)distance"),
        DEPTH("(water|measurement|scan)?depth(inwater)?|d|z"),
        X("offaxis(distance|position|size)?|distance(from(the)?(central)?axis)?|oad|position|x|cross(line|plane)"),
        Y("y|in(line|plane)"),
        ENERGY("(beam|photon|nominal)?energy|beam"),
        OTHER(".*");

        private final String headings;

        Role(String headings) {
            this.headings = headings;
        }

        boolean isReading() {
            return compareTo(TPR) <= 0;
        }
    }

    static Column of(String heading) {
        String lower = heading.toLowerCase(Locale.ROOT);
        String key =
                Case.nameKey(UNIT.matcher(ASIDE.matcher(lower).replaceAll("")).replaceAll(""));
        return new Column(
                Arrays.stream(Role.values())
                        .filter(role -> key.matches(role.headings))
                        .findFirst()
                        .orElse(Role.OTHER),
                unitIn(lower));
    }

    static String unitIn(String text) {
        Matcher unit = UNIT.matcher(text.toLowerCase(Locale.ROOT));
        return unit.find() ? unit.group(1) : "";
    }

    /** The columns, if the row names a reading and where it was taken. A title does too, but has other words between. */
    static Optional<List<Column>> headed(Row row) {
        if (row.cells().size() < 2 || row.numbers() > 0) {
            return Optional.empty();
        }
        List<Column> columns = row.cells().stream().map(Column::of).toList();
        boolean headed = columns.stream().anyMatch(column -> column.role.isReading())
                && columns.stream().anyMatch(column -> !column.role.isReading() && column.role != Role.OTHER);
        return headed ? Optional.of(columns) : Optional.empty();
    }
}
