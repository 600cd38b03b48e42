package apertura.io.mat;

import static apertura.io.Refusals.assertRefused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import apertura.ReferenceData;
import apertura.model.Progress;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.DeflaterOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MatFileTest {
    @TempDir
    Path temp;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "array",
                "cell",
                "char_unicode",
                "empty_cell_struct",
                "empty_cells",
                "empty_struct_arrays",
                "logical",
                "simple",
                "sparse",
                "string",
                "struct"
            })
    void bothVersionsReadAsTheSameValues(String name) throws IOException {
        MatFile old = MatFile.open(ReferenceData.path("data/matlab/v7/" + name + ".mat"), Progress.NONE);
        MatFile hdf = MatFile.open(ReferenceData.path("data/matlab/v7.3/" + name + ".mat"), Progress.NONE);
        assertFalse(old.names().isEmpty());
        assertEquals(old.names(), hdf.names());
        for (String variable : old.names()) {
            assertEquals(describe(old.get(variable)), describe(hdf.get(variable)), variable);
        }
    }

    @Test
    void valuesComeInMatlabsOrder() throws IOException {
        MatFile file = MatFile.open(ReferenceData.path("data/matlab/v7.3/array.mat"), Progress.NONE);
        assertArrayEquals(new double[] {1, 4, 3, 2}, file.get("a2x2").vector(4));
    }

    private static String describe(MatValue value) {
        if (value instanceof MatValue.Text) {
            return "'" + value.text() + "'";
        }
        String shape = value.getClass().getSimpleName() + Arrays.toString(value.dims());
        if (value instanceof MatValue.Sparse sparse) {
            int count = sparse.starts().all().index(sparse.dim(1));
            return shape
                    + Stream.of(
                                    sparse.starts().all(),
                                    sparse.rows().read(0, count),
                                    sparse.values().read(0, count))
                            .map(n -> Arrays.toString(n.doubles()))
                            .toList();
        }
        if (value instanceof MatValue.Struct struct) {
            return shape
                    + value.list().stream()
                            .map(e -> struct.fields().stream()
                                    .sorted()
                                    .map(f -> f + "=" + describe(e.field(f)))
                                    .toList())
                            .toList();
        }
        if (value instanceof MatValue.Cell) {
            return shape + value.list().stream().map(MatFileTest::describe).toList();
        }
        return value instanceof MatValue.Opaque
                ? shape
                : shape + Arrays.toString(value.numbers().doubles());
    }

    /** A variable "a" of the given class and number of columns, around the given content. */
    private static byte[] matrix(ByteOrder order, int kind, int columns, byte[] content) {
        ByteBuffer out = ByteBuffer.allocate(48 + content.length).order(order);
        IntStream.of(14, 40 + content.length, 6, 8, kind, 0, 5, 8, 1, columns, 1 << 16 | 1)
                .forEach(out::putInt);
        return out.put(new byte[] {'a', 0, 0, 0}).put(content).array();
    }

    private MatFile file(ByteOrder order, byte[] variable) throws IOException {
        ByteBuffer out = ByteBuffer.allocate(128 + variable.length).order(order);
        out.position(124).putShort((short) 0x100).putShort((short) 0x4d49).put(variable);
        return MatFile.open(Files.write(Files.createTempFile(temp, "", ".mat"), out.array()), Progress.NONE);
    }

    private MatFile compressed(byte[] variable, int declaredBytes) throws IOException {
        ByteBuffer.wrap(variable).order(ByteOrder.LITTLE_ENDIAN).putInt(4, declaredBytes);
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new DeflaterOutputStream(packed)) {
            out.write(variable);
        }
        return file(
                ByteOrder.LITTLE_ENDIAN,
                ByteBuffer.allocate(8 + packed.size())
                        .order(ByteOrder.LITTLE_ENDIAN)
                        .putInt(15)
                        .putInt(packed.size())
                        .put(packed.toByteArray())
                        .array());
    }

    @Test
    void bigEndianDoublesStoredAsShortsAreConverted() throws IOException {
        byte[] shorts = ByteBuffer.allocate(8)
                .putInt(4 << 16 | 3)
                .putShort((short) -2)
                .putShort((short) 300)
                .array();
        assertArrayEquals(
                new double[] {-2, 300},
                file(ByteOrder.BIG_ENDIAN, matrix(ByteOrder.BIG_ENDIAN, 6, 2, shorts))
                        .get("a")
                        .vector(2));
    }

    @Test
    void declaredSizesAreNotTrusted() {
        ByteOrder order = ByteOrder.LITTLE_ENDIAN;
        assertRefused(
                () -> file(order, matrix(order, 1, 2_000_000_000, new byte[0])).get("a"),
                "more than its bytes can hold");
        assertRefused(
                () -> file(order, matrix(order, 6, 2_000_000_000, new byte[0])).get("a"), "but holds 0");
        assertRefused(
                () -> compressed(matrix(order, 6, 1, new byte[1 << 20]), 56).get("a"), "inflates past");
        assertRefused(() -> compressed(matrix(order, 6, 1, new byte[8]), 2_000_000_000), "unpacks to more than");
    }

    @Test
    void nestingIsLimited() throws IOException {
        byte[] nested = matrix(ByteOrder.LITTLE_ENDIAN, 6, 0, new byte[0]);
        for (int level = 0; level < 100; level++) {
            nested = matrix(ByteOrder.LITTLE_ENDIAN, 1, 1, nested);
        }
        MatValue top = file(ByteOrder.LITTLE_ENDIAN, nested).get("a");
        assertRefused(() -> describe(top), "levels of nesting");
    }
}
