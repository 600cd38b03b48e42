package apertura.io.beamdata;

import apertura.model.BadInputException;
import apertura.model.Decimals;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** What stands above a table, with the set-up that it may state: "6 MV, SSD 100 cm, field 10 x 10 cm". */
record Title(String text) {
    private static final String AMOUNT =
            "\\d[\\d.,]{0,12}(?<!\\D)(?: ?(?:[cm]m)? ?[x×*] ?\\d[\\d.,]{0,12}(?<!\\D))?(?: ?[cm]m)?";

    static Title of(List<Row> rows) {
        return new Title(
                rows.stream().map(Row::text).collect(Collectors.joining("\n")).toLowerCase(Locale.ROOT));
    }

    Optional<Double> ssdMm() {
        return stated("ssd").map(cell -> cell.ssdMm(""));
    }

    Optional<Double> depthMm() {
        return stated("depth").map(cell -> withUnit(cell, "depth").mm(""));
    }

    /** In mm. */
    Optional<Cell> field() {
        return stated("field(?: ?size)?|fs")
                .map(cell -> withUnit(cell, "field size"))
                .map(cell -> new Cell(cell.first() * cell.toMm(""), cell.second() * cell.toMm(""), "mm"));
    }

    /** The unit that follows a name, as in "Depth (cm)"; empty if none does. */
    String unitOf(String names) {
        Matcher found = Pattern.compile("(?:" + names + ")[ _,/]{0,3}(?:in )?[(\\[]?([cm]m)")
                .matcher(text);
        return found.find() ? found.group(1) : "";
    }

    /** As "SSD (cm): 100" or as "100 cm SSD". */
    private Optional<Cell> stated(String names) {
        String name = "(?<![a-z])(?:" + names + ")(?![a-z])";
        Matcher after = Pattern.compile(name + "[ _]?[(\\[]?([cm]m)?[)\\]]?(?: of)?[ :=]{0,4}(" + AMOUNT + ")")
                .matcher(text);
        Matcher before = Pattern.compile(
                        "([:=] ?|(?:ssd|depth|field|size) )?(?<![\\d.,])(" + AMOUNT + ")(?<=[cm]m) ?" + name)
                .matcher(text);
        return before.results()
                .filter(found -> found.group(1) == null)
                .findFirst()
                .flatMap(found -> Cell.of(found.group(2)))
                .or(() -> after.find()
                        ? Cell.of(after.group(2)
                                + (after.group(1) == null || after.group(2).endsWith("m") ? "" : after.group(1)))
                        : Optional.empty());
    }

    private static Cell withUnit(Cell cell, String what) {
        if (cell.unit().isEmpty() && cell.first() <= 40) {
            throw new BadInputException("the " + what + " " + Decimals.plain(cell.first())
                    + " above the table could be in mm or cm; write its unit");
        }
        return cell;
    }
}
