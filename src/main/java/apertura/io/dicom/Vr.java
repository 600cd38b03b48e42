package apertura.io.dicom;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.stream.Collectors;

/** DICOM's value representations, as far as {@link Tag} uses them. */
enum Vr {
    AT(0),
    CS(16),
    DA(8),
    DS(16),
    FD(0),
    FL(0),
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

    /** Of one binary number; 0 for any other value. */
    int numberBytes() {
        return switch (this) {
            case US -> 2;
            case FL -> 4;
            case FD -> 8;
            default -> 0;
        };
    }

    /** The text as this representation can hold it. A backslash would split it into two values. */
    String fit(String text) {
        return this == PN ? whole(text) : cut(whole(text), longest);
    }

    /** The same for what a DICOM source held. Characters are counted, as PS3.5 6.2 does, and each spelling of a name has the full length. */
    String whole(String text) {
        String clean = text.replaceAll("\\p{Cc}", " ").strip();
        return Arrays.stream(this == PN ? clean.split("=", -1) : new String[] {clean})
                .map(part -> this == LT || this == ST ? part : part.replace('\\', '_'))
                .map(part -> part.substring(
                        0, part.offsetByCodePoints(0, Math.min(longest, part.codePointCount(0, part.length())))))
                .collect(Collectors.joining("="));
    }

    /** Counts bytes of UTF-8, as strict readers do, and never cuts a character in two. */
    static String cut(String text, int bytes) {
        CharBuffer characters = CharBuffer.wrap(text);
        StandardCharsets.UTF_8.newEncoder().encode(characters, ByteBuffer.allocate(bytes), true);
        return text.substring(0, characters.position());
    }
}
