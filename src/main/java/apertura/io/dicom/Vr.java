package apertura.io.dicom;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.stream.Collectors;

/** DICOM's value representations, as far as an export uses them. */
enum Vr {
    AT(0),
    CS(16),
    DA(8),
    DS(16),
    IS(12),
    LO(64),
    LT(10240),
    OB(0),
    OW(0),
    PN(64),
    SH(16),
    SQ(0),
    ST(1024),
    TM(14),
    UI(64),
    UL(0),
    US(0);

    /** The most characters in one value; 0 for what is not text. */
    final int longest;

    Vr(int longest) {
        this.longest = longest;
    }

    /** The text as this representation can hold it. A backslash would split it into two values. */
    String fit(String text) {
        String clean = text.replaceAll("\\p{Cc}", " ").strip();
        if (this != LT && this != ST) {
            clean = clean.replace('\\', '_');
        }
        if (this == PN) {
            // The standard counts the characters of each spelling, and a patient's name is worth more than caution.
            return Arrays.stream(clean.split("=", -1))
                    .map(part -> part.codePoints()
                            .limit(longest)
                            .mapToObj(Character::toString)
                            .collect(Collectors.joining()))
                    .collect(Collectors.joining("="));
        }
        return cut(clean, longest);
    }

    /** Counts bytes of UTF-8, as strict readers do, and never cuts a character in two. */
    static String cut(String text, int bytes) {
        CharBuffer characters = CharBuffer.wrap(text);
        StandardCharsets.UTF_8.newEncoder().encode(characters, ByteBuffer.allocate(bytes), true);
        return text.substring(0, characters.position());
    }
}
