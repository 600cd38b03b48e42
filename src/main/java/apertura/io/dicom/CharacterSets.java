package apertura.io.dicom;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Map;

/** Text in the character sets of PS3.3 C.12.1.1.2. */
final class CharacterSets {
    /** By ISO-IR number. */
    private static final Map<String, String> NAMES = Map.ofEntries(
            Map.entry("100", "ISO-8859-1"),
            Map.entry("101", "ISO-8859-2"),
            Map.entry("109", "ISO-8859-3"),
            Map.entry("110", "ISO-8859-4"),
            Map.entry("144", "ISO-8859-5"),
            Map.entry("127", "ISO-8859-6"),
            Map.entry("126", "ISO-8859-7"),
            Map.entry("138", "ISO-8859-8"),
            Map.entry("148", "ISO-8859-9"),
            Map.entry("203", "ISO-8859-15"),
            Map.entry("166", "TIS-620"),
            Map.entry("13", "Shift_JIS"),
            Map.entry("87", "ISO-2022-JP"),
            Map.entry("159", "ISO-2022-JP-2"),
            Map.entry("149", "EUC-KR"),
            Map.entry("58", "GB2312"),
            Map.entry("192", "UTF-8"),
            Map.entry("GB18030", "GB18030"),
            Map.entry("GBK", "GBK"));

    private CharacterSets() {}

    /** Never fails: text in an unknown or unstated set is taken as UTF-8 if it is that, and else as Latin-1. */
    static String decode(byte[] bytes, String specificCharacterSet) {
        String last = specificCharacterSet.substring(
                Math.max(specificCharacterSet.lastIndexOf(' '), specificCharacterSet.lastIndexOf('\\')) + 1);
        String name = NAMES.get(last);
        if (name == null || !Charset.isSupported(name)) {
            String utf8 = new String(bytes, StandardCharsets.UTF_8);
            return utf8.indexOf('\ufffd') < 0 ? utf8 : new String(bytes, StandardCharsets.ISO_8859_1);
        }
        // The Japanese decoders follow escape sequences; to the others they are only noise.
        String text = new String(bytes, Charset.forName(name));
        return text.indexOf('\u001b') < 0 ? text : text.replaceAll("\u001b[ -/]+[0-~]", "");
    }
}
