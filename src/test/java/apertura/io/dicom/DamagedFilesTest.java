package apertura.io.dicom;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.model.BadInputException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DamagedFilesTest {
    @TempDir
    Path folder;

    @Test
    void lengthsNestingAndInflationAreBounded() throws IOException {
        byte[] start =
                Files.readAllBytes(Exported.write(folder.resolve("rs"), Instance.Kind.RTSTRUCT, "1.9", new DataSet()));
        ByteBuffer nested = ByteBuffer.allocate(start.length + 1600)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put(start);
        while (nested.hasRemaining()) {
            nested.putInt(0x0020_3006).putInt(-1).putInt(0xE000_FFFE).putInt(-1);
        }
        Exported.refused("above the limit of 64", Files.write(folder.resolve("rs"), nested.array()));
        nested.putInt(start.length, 0x0002_3006).putInt(start.length + 4, 2_000_000_000);
        Exported.refused("longer than the rest of the file", Files.write(folder.resolve("rs"), nested.array()));
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        packed.write("\2\0\20\0UI\26\0001.2.840.10008.1.2.1.99".getBytes(StandardCharsets.ISO_8859_1));
        try (OutputStream out = new DeflaterOutputStream(packed, new Deflater(9, true))) {
            out.write(nested.array(), start.length, 8);
        }
        Exported.refused("unpacks to more than", Files.write(folder.resolve("rs"), packed.toByteArray()));
        Files.createDirectories(folder.resolve("deep" + "/d".repeat(40)));
        Exported.refused("nested more than 32 deep", folder.resolve("deep"));
    }

    @Test
    void damageEndsInARefusalThatNamesItOrInACase() throws IOException {
        Random random = new Random(12);
        Exported.whole(folder);
        int refused = 0;
        for (int round = 0; round < 400; round++) {
            byte[] bytes = Files.readAllBytes(
                    folder.resolve(List.of("rs", "rp", "rd", "ct999").get(round % 4)));
            bytes[132 + random.nextInt(Math.min(900, bytes.length - 132))] = (byte) random.nextInt();
            Path file = Files.write(
                    folder.resolve("damaged"),
                    round % 5 == 0 ? Arrays.copyOf(bytes, random.nextInt(bytes.length)) : bytes);
            try {
                Exported.open(file);
            } catch (BadInputException e) {
                refused++;
                assertEquals(List.of(), List.of(e.getSuppressed()), e.getMessage());
            }
        }
        assertTrue(refused > 50, refused + " refused");
    }
}
