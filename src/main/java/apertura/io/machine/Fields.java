package apertura.io.machine;

import apertura.io.files.Json;
import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.Decimals;
import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A machine file's fields, however their names and values are spelled. */
final class Fields {
    private static final Pattern AMOUNT =
            Pattern.compile("([-+]?(?:\\d{1,12}(?:[.,]\\d{0,20})?|[.,]\\d{1,20})(?:e[-+]?\\d{1,2})?) ?(.{0,20})");

    private final Json root;
    private final Map<String, String> written = new HashMap<>();
    private final Set<String> known = new TreeSet<>();

    Fields(Json root) {
        this.root = root;
        for (String name : root.fieldNames()) {
            String twin = written.put(Case.nameKey(name), name);
            if (twin != null) {
                throw new BadInputException("\"" + twin + "\" and \"" + name + "\" are the same field; keep one");
            }
        }
    }

    Json get(String name) {
        known.add(name);
        return root.get(written.getOrDefault(Case.nameKey(name), name));
    }

    /** Empty text counts as absent. */
    boolean has(String name) {
        return get(name).exists() && !(get(name).isText() && get(name).text().isBlank());
    }

    String text(String name, String absent) {
        Json value = get(name);
        String text = !has(name) ? absent : value.isNumber() ? Decimals.plain(value.number()) : value.text();
        return Normalizer.normalize(text.replaceAll("[\\h\\v]", " ").strip(), Normalizer.Form.NFC);
    }

    /** The units that text may end in, as a pattern over lower case. */
    double number(String name, String units, double absent) {
        return has(name) ? number(get(name), units) : absent;
    }

    static double number(Json value, String units) {
        if (!value.isText()) {
            return value.number();
        }
        Matcher m = AMOUNT.matcher(
                value.text().strip().toLowerCase(Locale.ROOT).replaceAll("(?<=\\d)[ '](?=\\d{3}(?!\\d))", ""));
        boolean centimetres =
                m.matches() && units.startsWith("mm") && m.group(2).equals(units.replace("mm", "cm"));
        if (!m.matches() || !(m.group(2).isEmpty() || centimetres || m.group(2).matches(units))) {
            throw new BadInputException(value + " must be a number in the unit that its name gives");
        }
        if (m.group(1).matches("[-+]?[1-9]\\d{0,2},\\d{3}")) {
            throw new BadInputException(value + ": \"" + m.group(1)
                    + "\" may be a decimal or a number in thousands; write it without the comma");
        }
        return new BigDecimal(m.group(1).replace(',', '.'))
                .movePointRight(centimetres ? 1 : 0)
                .doubleValue();
    }

    boolean flag(String name, boolean absent) {
        if (!has(name) || !(get(name).isText() || get(name).isNumber())) {
            return has(name) ? get(name).flag() : absent;
        }
        return switch (text(name, "").toLowerCase(Locale.ROOT)) {
            case "true", "yes", "y", "on", "1" -> true;
            case "false", "no", "n", "off", "0" -> false;
            default -> throw new BadInputException(name + " must be true or false");
        };
    }

    /** A mistyped limit or calibration must not pass as an absent one. */
    void refuseUnread() {
        for (String name : root.fieldNames()) {
            if (!name.matches("(?i)\\$schema|_?(comments?|notes?|remarks?|description)")
                    && known.stream().noneMatch(field -> Case.nameKey(field).equals(Case.nameKey(name)))) {
                throw new BadInputException(
                        "unknown field \"" + name + "\"; the fields are " + String.join(", ", known));
            }
        }
    }
}
