package apertura.io.pdf;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.zip.DeflaterOutputStream;
import org.apache.pdfbox.cos.COSName;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.pdmodel.PDPageContentStream;
import org.apache.pdfbox.pdmodel.graphics.color.PDColor;
import org.apache.pdfbox.pdmodel.graphics.color.PDDeviceRGB;
import org.apache.pdfbox.pdmodel.graphics.image.PDImageXObject;
import org.apache.pdfbox.pdmodel.graphics.state.PDExtendedGraphicsState;
import org.apache.pdfbox.pdmodel.graphics.state.RenderingMode;

/** Draws on one page, in points from its top left corner. Colours are 0xRRGGBB. */
final class Pen implements Closeable {
    static final int TEXT = 0x24292f;
    static final int MUTED = 0x57606a;
    static final int RULE = 0xd8dde2;
    static final int WHITE = 0xffffff;

    /** How text looks. */
    record Style(double size, int rgb, boolean bold) {
        static final Style BODY = new Style(9, TEXT, false);
        static final Style SMALL = new Style(7.5, MUTED, false);
    }

    /** A rectangle on the page. */
    record Box(double x, double y, double width, double height) {
        double right() {
            return x + width;
        }

        double bottom() {
            return y + height;
        }
    }

    private final PDDocument document;
    private final Typeface typeface;
    private final PDPageContentStream out;
    private final double height;

    Pen(PDDocument document, PDPage page, Typeface typeface) throws IOException {
        this.document = document;
        this.typeface = typeface;
        height = page.getMediaBox().getHeight();
        out = new PDPageContentStream(document, page, PDPageContentStream.AppendMode.APPEND, true);
        out.setLineJoinStyle(1);
    }

    /** The anchor is the share of the text that lies left of x; y is the baseline. */
    void text(String text, double x, double y, double anchor, Style style) throws IOException {
        out.setNonStrokingColor(colour(style.rgb));
        out.setStrokingColor(colour(style.rgb));
        out.setLineWidth((float) style.size / 30);
        out.beginText();
        out.setFont(typeface.font(), (float) style.size);
        out.setRenderingMode(style.bold ? RenderingMode.FILL_STROKE : RenderingMode.FILL);
        out.newLineAtOffset((float) (x - anchor * typeface.width(text, style.size)), up(y));
        out.showText(typeface.printable(text));
        out.endText();
    }

    /** Points are given as x0, y0, x1, y1 and so on. */
    void line(int rgb, double width, double... points) throws IOException {
        path(rgb, width, points);
        out.stroke();
    }

    /** Straight pieces, each as x0, y0, x1, y1, which join where their ends meet. */
    void pieces(int rgb, double width, List<double[]> pieces) throws IOException {
        out.setLineCapStyle(1);
        for (double[] piece : pieces) {
            line(rgb, width, piece);
        }
        out.setLineCapStyle(0);
    }

    void outline(int rgb, double width, double... points) throws IOException {
        path(rgb, width, points);
        out.closeAndStroke();
    }

    void polygon(int edge, int inside, double... points) throws IOException {
        out.setNonStrokingColor(colour(inside));
        path(edge, 0.9, points);
        out.closeAndFillAndStroke();
    }

    /** Fills a polygon faintly, so that what lies under it shows. */
    void wash(int rgb, double... points) throws IOException {
        PDExtendedGraphicsState faint = new PDExtendedGraphicsState();
        faint.setNonStrokingAlphaConstant(0.22f);
        out.saveGraphicsState();
        out.setGraphicsStateParameters(faint);
        out.setNonStrokingColor(colour(rgb));
        path(rgb, 0, points);
        out.fill();
        out.restoreGraphicsState();
    }

    void frame(int rgb, double width, Box box) throws IOException {
        outline(rgb, width, box.x, box.y, box.right(), box.y, box.right(), box.bottom(), box.x, box.bottom());
    }

    void fill(int rgb, Box box) throws IOException {
        out.setNonStrokingColor(colour(rgb));
        out.addRect((float) box.x, up(box.bottom()), (float) box.width, (float) box.height);
        out.fill();
    }

    /** Confines drawing to the box until {@link #release}. */
    void clip(Box box) throws IOException {
        out.saveGraphicsState();
        out.addRect((float) box.x, up(box.bottom()), (float) box.width, (float) box.height);
        out.clip();
    }

    void release() throws IOException {
        out.restoreGraphicsState();
    }

    /** The pixels run in rows from the top. */
    void image(int[] pixels, int columns, Box box) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(3 * pixels.length);
        for (int rgb : pixels) {
            bytes.put((byte) (rgb >> 16)).putShort((short) rgb);
        }
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (DeflaterOutputStream deflater = new DeflaterOutputStream(packed)) {
            deflater.write(bytes.array());
        }
        PDImageXObject image = new PDImageXObject(
                document,
                new ByteArrayInputStream(packed.toByteArray()),
                COSName.FLATE_DECODE,
                columns,
                pixels.length / columns,
                8,
                PDDeviceRGB.INSTANCE);
        out.drawImage(image, (float) box.x, up(box.bottom()), (float) box.width, (float) box.height);
    }

    private void path(int rgb, double width, double[] points) throws IOException {
        out.setStrokingColor(colour(rgb));
        out.setLineWidth((float) width);
        out.moveTo((float) points[0], up(points[1]));
        for (int i = 2; i < points.length; i += 2) {
            out.lineTo((float) points[i], up(points[i + 1]));
        }
    }

    private float up(double y) {
        return (float) (height - y);
    }

    private static PDColor colour(int rgb) {
        return new PDColor(
                new float[] {((rgb >> 16) & 255) / 255f, ((rgb >> 8) & 255) / 255f, (rgb & 255) / 255f},
                PDDeviceRGB.INSTANCE);
    }

    @Override
    public void close() throws IOException {
        out.close();
    }
}
