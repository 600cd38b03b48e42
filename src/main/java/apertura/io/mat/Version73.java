package apertura.io.mat;

import apertura.io.files.Limits;
import apertura.io.files.NumberSource;
import apertura.io.files.Numbers;
import apertura.io.hdf5.HdfNode;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/** MAT version 7.3: HDF5 with reversed dimensions, and references for the contents of cells and struct arrays. */
final class Version73 {
    private static final String CLASS = "MATLAB_class";
    private static final Set<String> NUMERIC = Set.of(
            "double", "single", "logical", "int8", "uint8", "int16", "uint16", "int32", "uint32", "int64", "uint64");

    private Version73() {}

    static Map<String, Supplier<MatValue>> variables(HdfNode root) {
        Map<String, Supplier<MatValue>> variables = new TreeMap<>();
        for (String name : root.childNames()) {
            if (!name.startsWith("#")) {
                variables.put(name, () -> value(name, root.get(name), 0));
            }
        }
        return variables;
    }

    private static MatValue value(String name, HdfNode node, int depth) {
        Limits.count(depth, Limits.MAX_NESTING, "levels of nesting");
        String kind = node.text(CLASS, "");
        if (node.hasAttribute("MATLAB_object_decode")) {
            return new MatValue.Opaque(name, new int[] {1, 1});
        }
        if (node.isGroup()) {
            return node.hasAttribute("MATLAB_sparse") ? sparse(name, node) : struct(name, node, depth);
        }
        if (node.number("MATLAB_empty", 0) != 0) {
            return empty(name, kind, node);
        }
        int[] dims = dims(node);
        if (kind.equals("cell")) {
            Numbers references = node.numbers().all();
            return new MatValue.Cell(name, dims, i -> referred(name + "{" + (i + 1) + "}", node, references, i, depth));
        }
        if (kind.equals("char")) {
            Numbers units = node.numbers().all();
            StringBuilder text = new StringBuilder();
            for (int i = 0; i < Limits.count(units.length(), Limits.MAX_TEXT_BYTES, "characters in " + name); i++) {
                text.appendCodePoint(units.index(i));
            }
            return MatValue.Text.ofColumns(name, dims, text.toString());
        }
        return NUMERIC.contains(kind) && !node.isCompound()
                ? new MatValue.Numeric(name, dims, node.numbers())
                : new MatValue.Opaque(name, dims);
    }

    private static int[] dims(HdfNode node) {
        long[] shape = node.shape();
        int[] dims = new int[Math.max(2, shape.length)];
        Arrays.fill(dims, 1);
        for (int d = 0; d < shape.length; d++) {
            dims[d] = Limits.count(shape[shape.length - 1 - d], Integer.MAX_VALUE, "elements along one dimension");
        }
        return dims;
    }

    /** An empty array's data is its dimensions. */
    private static MatValue empty(String name, String kind, HdfNode node) {
        Limits.count(node.numbers().size(), Limits.MAX_NESTING, "dimensions");
        int[] stored = node.numbers().all().ints();
        int[] dims = stored.length >= 2 && Arrays.stream(stored).min().orElseThrow() == 0 ? stored : new int[2];
        return switch (kind) {
            case "char" -> new MatValue.Text(name, dims, "");
            case "cell" -> new MatValue.Cell(name, dims, i -> new MatValue.Missing(name));
            case "struct" -> new MatValue.Struct(name, dims, List.of(), (i, field) -> new MatValue.Missing(name));
            default -> new MatValue.Numeric(name, dims, Numbers.NONE);
        };
    }

    private static MatValue sparse(String name, HdfNode node) {
        NumberSource starts = node.get("jc").numbers();
        int[] dims = {
            node.integers("MATLAB_sparse", 1)[0], Limits.count(starts.size() - 1.0, Integer.MAX_VALUE, "columns")
        };
        if (!node.has("data")) {
            return new MatValue.Sparse(name, dims, starts, Numbers.NONE, Numbers.NONE);
        }
        return node.get("data").isCompound()
                ? new MatValue.Opaque(name, dims)
                : new MatValue.Sparse(
                        name,
                        dims,
                        starts,
                        node.get("ir").numbers(),
                        node.get("data").numbers());
    }

    private static MatValue struct(String name, HdfNode node, int depth) {
        List<String> fields = List.copyOf(node.childNames());
        HdfNode first = fields.isEmpty() ? node : node.get(fields.get(0));
        if (first.isGroup() || first.hasAttribute(CLASS)) {
            return new MatValue.Struct(
                    name,
                    new int[] {1, 1},
                    fields,
                    (i, field) -> value(name + "." + field, node.get(field), depth + 1));
        }
        Map<String, Numbers> references = new ConcurrentHashMap<>();
        return new MatValue.Struct(
                name,
                dims(first),
                fields,
                (i, field) -> referred(
                        name + "(" + (i + 1) + ")." + field,
                        node,
                        references.computeIfAbsent(
                                field, f -> node.get(f).numbers().all()),
                        i,
                        depth));
    }

    private static MatValue referred(String name, HdfNode holder, Numbers references, int i, int depth) {
        return value(name, holder.atAddress((long) references.get(i)), depth + 1);
    }
}
