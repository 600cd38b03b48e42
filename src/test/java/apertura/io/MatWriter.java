package apertura.io;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Writes version 5 MAT files. A map is a struct, a list of maps a struct array, and a double or double[] numbers. */
public final class MatWriter {
    /** Its elements run down the columns. */
    public record Cell(int rows, List<?> elements) {
        public static Cell of(Object... elements) {
            return new Cell(1, List.of(elements));
        }
    }

    public record Array(int[] dims, double[] values) {}

    public record Sparse(List<double[]> columns) {}

    private static final int NAME_BYTES = 32;

    private MatWriter() {}

    public static Path write(Path path, Map<String, ?> variables) throws IOException {
        return Files.write(path, bytes(variables));
    }

    public static byte[] bytes(Map<String, ?> variables) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.writeBytes(("MATLAB 5.0 MAT-file" + " ".repeat(105) + "\0\1IM").getBytes(StandardCharsets.US_ASCII));
        variables.forEach((name, value) -> out.writeBytes(matrix(name, value)));
        return out.toByteArray();
    }

    /** A struct that can be changed, from names and values in turn. */
    public static Map<String, Object> struct(Object... fields) {
        Map<String, Object> struct = new LinkedHashMap<>();
        for (int i = 0; i < fields.length; i += 2) {
            struct.put((String) fields[i], fields[i + 1]);
        }
        return struct;
    }

    private static byte[] matrix(String name, Object value) {
        if (value instanceof Number number) {
            return matrix(name, new double[] {number.doubleValue()});
        }
        if (value instanceof double[] row) {
            return matrix(name, new Array(new int[] {1, row.length}, row));
        }
        if (value instanceof Map<?, ?>) {
            return matrix(name, List.of(value));
        }
        if (value instanceof Array array) {
            return matrix(name, 6, array.dims(), Stream.of(doubles(array.values())));
        }
        if (value instanceof String text) {
            return matrix(
                    name,
                    4,
                    new int[] {1, text.length()},
                    Stream.of(element(4, text.getBytes(StandardCharsets.UTF_16LE))));
        }
        if (value instanceof Cell cell) {
            return matrix(
                    name,
                    1,
                    new int[] {cell.rows(), cell.elements().size() / cell.rows()},
                    cell.elements().stream().map(element -> matrix("", element)));
        }
        return value instanceof Sparse sparse ? sparse(name, sparse.columns()) : structs(name, (List<?>) value);
    }

    private static byte[] structs(String name, List<?> structs) {
        String names = ((Map<?, ?>) structs.get(0))
                .keySet().stream()
                        .map(field -> (field + "\0".repeat(NAME_BYTES)).substring(0, NAME_BYTES))
                        .collect(Collectors.joining());
        return matrix(
                name,
                2,
                new int[] {1, structs.size()},
                Stream.concat(
                        Stream.of(ints(5, NAME_BYTES), element(1, names.getBytes(StandardCharsets.US_ASCII))),
                        structs.stream()
                                .flatMap(struct -> ((Map<?, ?>) struct).values().stream())
                                .map(field -> matrix("", field))));
    }

    private static byte[] sparse(String name, List<double[]> columns) {
        int[] starts = new int[columns.size() + 1];
        for (int j = 0; j < columns.size(); j++) {
            starts[j + 1] = starts[j]
                    + (int) Arrays.stream(columns.get(j))
                            .filter(value -> value != 0)
                            .count();
        }
        int[] rows = columns.stream()
                .flatMapToInt(column -> IntStream.range(0, column.length).filter(i -> column[i] != 0))
                .toArray();
        double[] values = columns.stream()
                .flatMapToDouble(Arrays::stream)
                .filter(value -> value != 0)
                .toArray();
        return matrix(
                name,
                5,
                new int[] {columns.get(0).length, columns.size()},
                Stream.of(ints(5, rows), ints(5, starts), doubles(values)));
    }

    private static byte[] matrix(String name, int kind, int[] dims, Stream<byte[]> parts) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Stream.concat(
                        Stream.of(
                                ints(6, kind, 0), ints(5, dims), element(1, name.getBytes(StandardCharsets.US_ASCII))),
                        parts)
                .forEach(out::writeBytes);
        return element(14, out.toByteArray());
    }

    private static byte[] ints(int type, int... values) {
        ByteBuffer bytes = buffer(4 * values.length);
        bytes.asIntBuffer().put(values);
        return element(type, bytes.array());
    }

    private static byte[] doubles(double[] values) {
        ByteBuffer bytes = buffer(8 * values.length);
        bytes.asDoubleBuffer().put(values);
        return element(9, bytes.array());
    }

    private static byte[] element(int type, byte[] data) {
        return buffer(8 + (data.length + 7) / 8 * 8)
                .putInt(type)
                .putInt(data.length)
                .put(data)
                .array();
    }

    private static ByteBuffer buffer(int size) {
        return ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
    }
}
