package apertura.io.pdf;

import java.io.IOException;
import java.io.InputStream;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;
import org.apache.fontbox.ttf.CmapLookup;
import org.apache.fontbox.ttf.TTFParser;
import org.apache.fontbox.ttf.TrueTypeFont;
import org.apache.pdfbox.io.RandomAccessReadBuffer;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.font.PDType0Font;

/** Liberation Sans, which comes with PDFBox under the Open Font Licence and covers Latin, Greek and Cyrillic. */
final class Typeface {
    private static final String RESOURCE = "/org/apache/pdfbox/resources/ttf/LiberationSans-Regular.ttf";

    private final PDType0Font font;
    private final CmapLookup glyphs;

    Typeface(PDDocument document) throws IOException {
        try (InputStream in = Objects.requireNonNull(PDDocument.class.getResourceAsStream(RESOURCE))) {
            TrueTypeFont parsed = new TTFParser().parse(new RandomAccessReadBuffer(in));
            parsed.setEnableGsub(false);
            document.registerTrueTypeFontForClosing(parsed);
            glyphs = parsed.getUnicodeCmapLookup();
            font = PDType0Font.load(document, parsed, true);
        }
    }

    PDType0Font font() {
        return font;
    }

    /** A character without a glyph is spelt as its code, so that names which differ still look different. */
    String printable(String text) {
        return Normalizer.normalize(text, Normalizer.Form.NFC)
                .replaceAll("\\p{Cc}", " ")
                .codePoints()
                .mapToObj(c ->
                        glyphs.getGlyphId(c) > 0 ? Character.toString(c) : String.format(Locale.ROOT, "[U+%04X]", c))
                .collect(Collectors.joining());
    }

    double width(String text, double size) throws IOException {
        return font.getStringWidth(printable(text)) * size / 1000;
    }

    /** Breaks at spaces or, in a word that is wider than a line, anywhere. */
    List<String> wrap(String text, double size, double width) throws IOException {
        List<String> lines = new ArrayList<>();
        String rest = printable(text);
        while (true) {
            int end = 0;
            double used = 0;
            while (end < rest.length()) {
                int next = rest.offsetByCodePoints(end, 1);
                used += font.getStringWidth(rest.substring(end, next)) * size / 1000;
                if (used > width && end > 0) {
                    break;
                }
                end = next;
            }
            if (end == rest.length()) {
                lines.add(rest);
                return lines;
            }
            int space = rest.lastIndexOf(' ', end);
            lines.add(rest.substring(0, space > 0 ? space : end));
            rest = rest.substring(space > 0 ? space + 1 : end);
        }
    }
}
