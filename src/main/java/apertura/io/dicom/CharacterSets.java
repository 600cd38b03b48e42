package apertura.io.dicom;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Text in the character sets of PS3.3 C.12.1.1.2, which escape sequences may switch between (PS3.5 6.1.2.5). */
final class CharacterSets {
    private static final char ESCAPE = 0x1B;
    private static final String KANJI = "$B";
    private static final String MORE_KANJI = "$(D";
    private static final Pattern PART =
            Pattern.compile("\u001b([ -/]{1,3}[0-~])|[\\x80-\\xff]+|[\\x00-\\x1a\\x1c-\\x7f]+");

    /** The sets for bytes above 127, by their ISO-IR number or name, and the escape sequence that calls each. */
    private record Upper(String term, String escape, String charset) {}

    private static final List<Upper> SETS = List.of(
            new Upper("100", "-A", "ISO-8859-1"),
            new Upper("101", "-B", "ISO-8859-2"),
            new Upper("109", "-C", "ISO-8859-3"),
            new Upper("110", "-D", "ISO-8859-4"),
            new Upper("144", "-L", "ISO-8859-5"),
            new Upper("127", "-G", "ISO-8859-6"),
            new Upper("126", "-F", "ISO-8859-7"),
            new Upper("138", "-H", "ISO-8859-8"),
            new Upper("148", "-M", "ISO-8859-9"),
            new Upper("203", "-b", "ISO-8859-15"),
            new Upper("166", "-T", "TIS-620"),
            new Upper("13", ")I", "Shift_JIS"),
            new Upper("149", "$)C", "EUC-KR"),
            new Upper("58", "$)A", "GB2312"),
            new Upper("192", "", "UTF-8"),
            new Upper("GB18030", "", "GB18030"),
            new Upper("GBK", "", "GBK"));

    private CharacterSets() {}

    /** Never fails: text in an unknown or unstated set is taken as UTF-8 if it is that, and else as Latin-1. */
    static String decode(byte[] bytes, String specificCharacterSet) {
        String raw = new String(bytes, StandardCharsets.ISO_8859_1);
        List<Optional<Upper>> stated = Arrays.stream(specificCharacterSet.split("\\\\", -1))
                .map(term -> find(set -> term.strip().matches("(.*[ _])?" + set.term)))
                .toList();
        Optional<Upper> upper = stated.stream().flatMap(Optional::stream).findFirst();
        if (raw.indexOf(ESCAPE) < 0) {
            return in(upper, raw);
        }
        StringBuilder text = new StringBuilder();
        String lower = "";
        for (MatchResult part : PART.matcher(raw).results().toList()) {
            String escape = part.group(1);
            if (escape != null && escape.matches("\\$?[-)].")) {
                upper = find(set -> set.escape.equals(escape));
            } else if (escape != null) {
                lower = escape;
            } else if (part.group().charAt(0) > 0x7F) {
                text.append(in(upper, part.group()));
            } else if (lower.equals(KANJI) || lower.equals(MORE_KANJI)) {
                text.append(kanji(part.group(), lower.equals(MORE_KANJI)));
            } else {
                text.append(part.group());
                // Each part of a name starts in the first set again.
                upper = part.group().matches("(?s).*[=^\\\\].*")
                                && stated.get(0).isPresent()
                        ? stated.get(0)
                        : upper;
            }
        }
        return text.toString();
    }

    private static Optional<Upper> find(Predicate<Upper> wanted) {
        return SETS.stream()
                .filter(wanted)
                .filter(set -> Charset.isSupported(set.charset))
                .findFirst();
    }

    private static String in(Optional<Upper> set, String raw) {
        String text = new String(
                raw.getBytes(StandardCharsets.ISO_8859_1),
                Charset.forName(set.map(Upper::charset).orElse("UTF-8")));
        return set.isEmpty() && text.indexOf('\ufffd') >= 0 ? raw : text;
    }

    /** JIS X 0208 or 0212, whose pairs of bytes look like ASCII. */
    private static String kanji(String raw, boolean supplementary) {
        String padding = raw.substring(raw.stripTrailing().length());
        return new String(
                        (ESCAPE + (supplementary ? MORE_KANJI : KANJI) + raw.stripTrailing())
                                .getBytes(StandardCharsets.ISO_8859_1),
                        Charset.forName("ISO-2022-JP-2"))
                + padding;
    }
}
