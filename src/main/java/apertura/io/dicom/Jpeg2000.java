package apertura.io.dicom;

import apertura.io.files.Faults;
import apertura.io.files.Limits;
import com.github.jaiimageio.jpeg2000.impl.J2KImageReader;
import com.github.jaiimageio.jpeg2000.impl.J2KImageReaderSpi;
import java.awt.image.Raster;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.MemoryCacheImageInputStream;
import jj2000.j2k.util.FacilityManager;
import jj2000.j2k.util.StreamMsgLogger;

/** One grey frame of JPEG 2000, through the JJ2000 reader. */
final class Jpeg2000 {
    private static final String START_AND_SIZE = "\u00ff\u004f\u00ff\u0051";
    private static final String END = "\u00ff\u00d9";
    private static final int MOST_TILES = 4096;

    private Jpeg2000() {}

    static int[] decode(byte[] frame, int pixels) {
        // Some writers wrap the code stream in the boxes of a JP2 file. The reader would fill up one that is cut short.
        String bytes = new String(frame, StandardCharsets.ISO_8859_1);
        int start = bytes.indexOf(START_AND_SIZE);
        if (start < 0 || frame.length < start + 48 || bytes.lastIndexOf(END) < frame.length - 8) {
            throw Faults.damaged("a JPEG 2000 frame lacks its start or its end");
        }
        checkSize(ByteBuffer.wrap(frame, start, frame.length - start).slice(), pixels);
        FacilityManager.registerMsgLogger(
                null, new StreamMsgLogger(OutputStream.nullOutputStream(), OutputStream.nullOutputStream(), 80));
        ImageReader reader = new J2KImageReader(new J2KImageReaderSpi());
        try (ImageInputStream in =
                new MemoryCacheImageInputStream(new ByteArrayInputStream(frame, start, frame.length - start))) {
            reader.setInput(in);
            Raster raster = reader.read(0).getRaster();
            return raster.getSamples(
                    raster.getMinX(), raster.getMinY(), raster.getWidth(), raster.getHeight(), 0, new int[pixels]);
        } catch (IOException | RuntimeException | Error e) {
            // JJ2000 reports damage as plain errors too.
            throw e instanceof OutOfMemoryError
                    ? Limits.outOfMemory()
                    : Faults.damaged("a JPEG 2000 frame cannot be unpacked");
        } finally {
            reader.dispose();
        }
    }

    /** ITU-T T.800 A.5.1. The reader allocates whatever size a frame declares. */
    private static void checkSize(ByteBuffer stream, int pixels) {
        long width = (long) stream.getInt(8) - stream.getInt(16);
        long height = (long) stream.getInt(12) - stream.getInt(20);
        double tiles = Math.ceil((double) stream.getInt(8) / stream.getInt(24))
                * Math.ceil((double) stream.getInt(12) / stream.getInt(28));
        if (width <= 0
                || width * height != pixels
                || !(tiles >= 1 && tiles <= MOST_TILES)
                || stream.getChar(40) != 1
                || (stream.get(42) & 0x7F) >= Short.SIZE
                || stream.getChar(43) != 0x0101) {
            throw Faults.damaged("a JPEG 2000 frame is not one grey image of the stated size");
        }
    }
}
