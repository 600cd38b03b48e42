package apertura.io.dicom;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.model.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The files are DCMTK's and GDCM's encodings of the pixels in noisy-*.dcm; make.py writes them. */
class CompressionTest {
    private static final Path FILES = Path.of("src/test/resources/dicom");

    private static Attributes whole(Path file) throws IOException {
        return new Parser(Files.newInputStream(file), Files.size(file), true).read();
    }

    private static long[] pixels(Path path) throws IOException {
        Attributes file = whole(path);
        int size = file.integer(Tag.ROWS) * file.integer(Tag.COLUMNS);
        return IntStream.range(0, size)
                .mapToLong(new Pixels(file, size, 1)::get)
                .toArray();
    }

    @ParameterizedTest
    @CsvSource({
        "s16, ls",
        "s12, ls",
        "u12, ls",
        "u8, ls",
        "u12, ls-presets",
        "s16, j2k",
        "s12, j2k",
        "u12, j2k",
        "u8, j2k",
        "u12, j2k-tiles"
    })
    void losslessFramesGiveTheirPixelsExactly(String kind, String codec) throws IOException {
        assertArrayEquals(
                pixels(FILES.resolve("noisy-" + kind + ".dcm")),
                pixels(FILES.resolve("noisy-" + kind + "-" + codec + ".dcm")));
    }

    @Test
    void aNearLosslessFrameGivesWhatItsEncodersDecoderDoes() throws IOException {
        assertArrayEquals(
                pixels(FILES.resolve("noisy-u12-near-unpacked.dcm")), pixels(FILES.resolve("noisy-u12-near.dcm")));
        assertTrue(Compression.isLossy(whole(FILES.resolve("noisy-u12-near.dcm"))));
        assertFalse(Compression.isLossy(whole(FILES.resolve("noisy-u12-ls.dcm"))));
    }

    @ParameterizedTest
    @CsvSource({"ls, 5000", "j2k, 200"})
    void aDamagedFrameIsDecodedOrRefusedAndOneCutShortIsAlwaysRefused(String codec, int tries) throws IOException {
        byte[] frame =
                whole(FILES.resolve("noisy-u12-" + codec + ".dcm")).fragments().get(1);
        BiFunction<byte[], Integer, int[]> decoder = codec.equals("ls") ? JpegLs::decode : Jpeg2000::decode;
        assertTrue(assertThrows(BadInputException.class, () -> decoder.apply(frame, 1 << 28))
                .getMessage()
                .contains("size"));
        Random random = new Random(1);
        for (int i = 0; i < tries; i++) {
            byte[] changed = frame.clone();
            for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
                changed[random.nextInt(i % 2 == 0 ? 100 : frame.length)] = (byte) random.nextInt(256);
            }
            try {
                assertEquals(40 * 32, decoder.apply(changed, 40 * 32).length);
            } catch (BadInputException refusal) {
                assertTrue(refusal.getMessage().contains("JPEG"), refusal.getMessage());
            }
            assertThrows(
                    BadInputException.class,
                    () -> decoder.apply(Arrays.copyOf(frame, random.nextInt(frame.length - 3)), 40 * 32));
        }
    }

    @Test
    void aFewBytesCannotDeclareAGreatImage() throws IOException {
        Attributes file = whole(FILES.resolve("noisy-u12-ls.dcm"));
        assertTrue(assertThrows(BadInputException.class, () -> new Pixels(file, 200_000_000, 1))
                .getMessage()
                .contains("unpacks to more than"));
    }
}
