package apertura.io.pdf;

import apertura.io.pdf.Pen.Box;
import apertura.io.pdf.Pen.Style;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.pdmodel.common.PDRectangle;

/** Lays blocks one below the other on A4 pages. */
final class Flow {
    static final double LEFT = 48;
    static final double WIDTH = PDRectangle.A4.getWidth() - 2 * LEFT;
    private static final double TOP = 62;
    private static final double BOTTOM = PDRectangle.A4.getHeight() - 54;
    private static final double LINE = 12;
    private static final double SWATCH = 11;
    private static final int NO_SWATCH = -1;

    /** A table's row. The swatch is a colour that stands before the first cell. */
    record Row(int swatch, Style style, List<String> cells) {
        Row(String... cells) {
            this(NO_SWATCH, Style.BODY, List.of(cells));
        }
    }

    private final PDDocument document;
    private final Typeface typeface;
    private final List<Pen> pages = new ArrayList<>();
    private double y = BOTTOM;

    Flow(PDDocument document) throws IOException {
        this.document = document;
        typeface = new Typeface(document);
    }

    /** Draws on the page of the latest block. */
    Pen pen() {
        return pages.get(pages.size() - 1);
    }

    /** Room across the page, on a new page if this one has too little. */
    Box block(double height) throws IOException {
        keep(height);
        y += height;
        return new Box(LEFT, y - height, WIDTH, height);
    }

    /** Says whether a new page had to be started to keep this much together. */
    private boolean keep(double height) throws IOException {
        if (y + height <= BOTTOM) {
            return false;
        }
        PDPage page = new PDPage(PDRectangle.A4);
        document.addPage(page);
        pages.add(new Pen(document, page, typeface));
        y = TOP;
        return true;
    }

    /** It stays with this much of what follows. */
    void heading(String text, double following) throws IOException {
        keep(32 + following);
        Box box = block(y == TOP ? 20 : 32);
        pen().text(text, LEFT, box.bottom() - 7, 0, new Style(12, Pen.TEXT, true));
    }

    void subheading(String text, double following) throws IOException {
        keep(17 + following);
        Box box = block(17);
        pen().text(text, LEFT, box.bottom() - 5, 0, new Style(9, Pen.TEXT, true));
    }

    void paragraph(String text, Style style) throws IOException {
        for (String line : typeface.wrap(text, style.size(), WIDTH)) {
            Box box = block(1.35 * style.size());
            pen().text(line, LEFT, box.y() + style.size(), 0, style);
        }
        y += 3;
    }

    /** Columns with a negative width are aligned right. The heads, if any, repeat on each page. */
    void table(double[] widths, List<String> heads, List<Row> rows) throws IOException {
        Row head = new Row(NO_SWATCH, new Style(8, Pen.MUTED, true), heads);
        boolean first = true;
        for (Row row : rows) {
            boolean fresh = keep(LINE * (lineCount(widths, row) + (first ? 1 : 0)) + 6);
            if ((first || fresh) && !heads.isEmpty()) {
                row(widths, head);
            }
            row(widths, row);
            first = false;
        }
        y += 5;
    }

    private int lineCount(double[] widths, Row row) throws IOException {
        int most = 1;
        for (int c = 0; c < row.cells.size(); c++) {
            most = Math.max(most, lines(widths, row, c).size());
        }
        return most;
    }

    private List<String> lines(double[] widths, Row row, int column) throws IOException {
        List<String> lines = typeface.wrap(
                row.cells.get(column), row.style.size(), Math.abs(widths[column]) - 5 - indent(row, column));
        return lines.size() <= 8
                ? lines
                : Stream.concat(lines.stream().limit(7), Stream.of("…")).toList();
    }

    private static double indent(Row row, int column) {
        return column == 0 && row.swatch != NO_SWATCH ? SWATCH : 0;
    }

    private void row(double[] widths, Row row) throws IOException {
        Box box = block(LINE * lineCount(widths, row) + 3);
        if (row.swatch != NO_SWATCH) {
            pen().fill(row.swatch, new Box(LEFT, box.y() + 4, 7, 7));
        }
        double x = LEFT;
        for (int c = 0; c < row.cells.size(); c++) {
            boolean right = widths[c] < 0;
            double baseline = box.y() + 10.5;
            for (String line : lines(widths, row, c)) {
                pen().text(line, right ? x - widths[c] : x + indent(row, c), baseline, right ? 1 : 0, row.style);
                baseline += LINE;
            }
            x += Math.abs(widths[c]);
        }
        pen().line(Pen.RULE, 0.4, LEFT, box.bottom(), LEFT + WIDTH, box.bottom());
    }

    /** Names beside their colours, as many to a line as fit. */
    void legend(Map<String, Integer> colours) throws IOException {
        double x = Double.POSITIVE_INFINITY;
        double baseline = 0;
        for (Map.Entry<String, Integer> entry : colours.entrySet()) {
            String name = shortened(entry.getKey(), WIDTH / 2);
            double width = SWATCH + typeface.width(name, Style.SMALL.size());
            if (x + width > LEFT + WIDTH) {
                x = LEFT;
                baseline = block(LINE).y() + 9;
            }
            pen().fill(entry.getValue(), new Box(x, baseline - 6, 7, 7));
            pen().text(name, x + SWATCH, baseline, 0, Style.SMALL);
            x += width + 12;
        }
        y += 4;
    }

    private String shortened(String text, double width) throws IOException {
        List<String> lines = typeface.wrap(text, Style.SMALL.size(), width);
        return lines.get(0) + (lines.size() > 1 ? "…" : "");
    }

    /** Heads and numbers every page, and ends the drawing. */
    void finish(String header, String footer) throws IOException {
        for (int page = 0; page < pages.size(); page++) {
            try (Pen pen = pages.get(page)) {
                pen.text(shortened(header, WIDTH - 10), LEFT, TOP - 22, 0, Style.SMALL);
                pen.line(Pen.RULE, 0.6, LEFT, TOP - 16, LEFT + WIDTH, TOP - 16);
                pen.text(footer, LEFT, BOTTOM + 24, 0, Style.SMALL);
                pen.text("Page " + (page + 1) + " of " + pages.size(), LEFT + WIDTH, BOTTOM + 24, 1, Style.SMALL);
            }
        }
    }
}
