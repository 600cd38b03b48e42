package apertura.io.dicom;

import apertura.io.files.Faults;
import apertura.model.BadInputException;
import java.awt.image.Raster;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Iterator;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.MemoryCacheImageInputStream;

/** One grey frame of lossless JPEG, through the TwelveMonkeys reader. */
final class LosslessJpeg {
    private static final int LOSSLESS_FRAME = 0xC3;

    private LosslessJpeg() {}

    static int[] decode(byte[] frame, int pixels) {
        checkHeader(ByteBuffer.wrap(frame), pixels);
        for (Iterator<ImageReader> readers = ImageIO.getImageReadersByFormatName("jpeg-lossless");
                readers.hasNext(); ) {
            ImageReader reader = readers.next();
            try (ImageInputStream in = new MemoryCacheImageInputStream(new ByteArrayInputStream(frame))) {
                reader.setInput(in);
                Raster raster = reader.readRaster(0, null);
                return raster.getSamples(0, 0, raster.getWidth(), raster.getHeight(), 0, new int[pixels]);
            } catch (IOException | RuntimeException e) {
                throw Faults.damaged("a JPEG frame cannot be unpacked");
            } finally {
                reader.dispose();
            }
        }
        throw new BadInputException("this installation lacks the reader for lossless JPEG; install Apertura again");
    }

    /** The reader allocates whatever size a frame declares, and fills up one that is cut short. */
    private static void checkHeader(ByteBuffer frame, int pixels) {
        int last = frame.limit() - 2;
        while (last > 0 && frame.getChar(last) != 0xFFD9 && frame.limit() - last < 8) {
            last--;
        }
        boolean found = false;
        int at = 2;
        for (;
                at + 10 <= last && frame.get(at) == (byte) 0xFF && frame.getChar(at) != 0xFFDA;
                at += 2 + frame.getChar(at + 2)) {
            int marker = frame.get(at + 1) & 0xFF;
            if ((marker & 0xF0) == 0xC0 && marker != 0xC4) {
                if (marker != LOSSLESS_FRAME
                        || frame.get(at + 9) != 1
                        || (long) frame.getChar(at + 5) * frame.getChar(at + 7) != pixels) {
                    throw Faults.damaged("a JPEG frame is not lossless, or not of the image's size");
                }
                found = true;
            }
        }
        if (!found || at > last || frame.getChar(at) != 0xFFDA || frame.getChar(last) != 0xFFD9) {
            throw Faults.damaged("a JPEG frame lacks its start or its end");
        }
    }
}
