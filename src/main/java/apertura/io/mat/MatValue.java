package apertura.io.mat;

import apertura.io.files.Limits;
import apertura.io.files.NumberSource;
import apertura.io.files.Numbers;
import apertura.model.BadInputException;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * A MATLAB value, whose parts are read when asked for. Elements count from 0 in MATLAB's column-major order. Asking a
 * value for what it is not refuses the file, naming the value.
 */
public sealed interface MatValue {
    /** As MATLAB would write it: "dij.doseGrid.x". */
    String name();

    /** At least two. */
    int[] dims();

    /** Real numbers of any class, logicals included. */
    record Numeric(String name, int[] dims, NumberSource values) implements MatValue {}

    /** The rows of a character matrix are joined by line feeds. */
    record Text(String name, int[] dims, String text) implements MatValue {
        static Text ofColumns(String name, int[] dims, String units) {
            int rows = dims[0];
            if (rows <= 1 || units.length() != MatValue.product(dims)) {
                return new Text(name, dims, units);
            }
            StringBuilder text = new StringBuilder();
            for (int row = 0; row < rows && !units.isEmpty(); row++) {
                text.append(row == 0 ? "" : "\n");
                for (int i = row; i < units.length(); i += rows) {
                    text.append(units.charAt(i));
                }
            }
            return new Text(name, dims, text.toString());
        }
    }

    record Cell(String name, int[] dims, IntFunction<MatValue> elements) implements MatValue {}

    /** The function takes an element's number and one of the fields. */
    record Struct(String name, int[] dims, List<String> fields, BiFunction<Integer, String, MatValue> values)
            implements MatValue {}

    /** Compressed columns. The last two arrays may be longer than the last column start says. */
    record Sparse(String name, int[] dims, NumberSource starts, NumberSource rows, NumberSource values)
            implements MatValue {}

    /** An object, a function or complex numbers, none of which is read. */
    record Opaque(String name, int[] dims) implements MatValue {}

    /** A field or variable that is not there. It counts as empty. */
    record Missing(String name) implements MatValue {
        @Override
        public int[] dims() {
            return new int[2];
        }
    }

    private static double product(int[] dims) {
        double product = 1;
        for (int length : dims) {
            product *= length;
        }
        return product;
    }

    default int count() {
        return Limits.count(product(dims()), Integer.MAX_VALUE - 8, "elements in " + name());
    }

    default boolean isEmpty() {
        return product(dims()) == 0;
    }

    /** 1 beyond the stored dimensions, as in MATLAB. */
    default int dim(int axis) {
        return axis < dims().length ? dims()[axis] : 1;
    }

    /** A field of a struct's first element; missing if there is no such field, element or struct. */
    default MatValue field(String field) {
        return this instanceof Struct struct && !isEmpty() && struct.fields().contains(field)
                ? struct.values().apply(0, field)
                : new Missing(name() + "." + field);
    }

    /** A cell's content, or one element of a struct array as a struct of its own. */
    default MatValue at(int i) {
        if (i >= 0 && i < count() && this instanceof Cell cell) {
            return cell.elements().apply(i);
        }
        if (i >= 0 && i < count() && this instanceof Struct struct) {
            return new Struct(
                    name() + "(" + (i + 1) + ")",
                    new int[] {1, 1},
                    struct.fields(),
                    (first, field) -> struct.values().apply(i, field));
        }
        throw mistyped("a cell or struct array with an element " + (i + 1L));
    }

    default List<MatValue> list() {
        int count = Limits.count(count(), Limits.MAX_BEAMLETS, "elements in " + name());
        return IntStream.range(0, count).mapToObj(this::at).toList();
    }

    /** The first content of a cell, or else the value itself. */
    default MatValue unwrapped() {
        return this instanceof Cell && !isEmpty() ? at(0) : this;
    }

    /** This value, or the other if this one is empty. */
    default MatValue or(MatValue other) {
        return isEmpty() ? other : this;
    }

    /** Empty for anything but characters. */
    default String text() {
        return "";
    }

    default NumberSource source() {
        if (this instanceof Numeric numeric) {
            return numeric.values();
        }
        if (isEmpty() && !(this instanceof Missing)) {
            return Numbers.NONE;
        }
        throw mistyped("numbers");
    }

    default Numbers numbers() {
        return source().all();
    }

    default double number() {
        if (!(this instanceof Numeric)
                || count() != 1
                || !Double.isFinite(numbers().get(0))) {
            throw mistyped("one finite number");
        }
        return numbers().get(0);
    }

    default double number(double ifEmpty) {
        return isEmpty() ? ifEmpty : number();
    }

    default int integer() {
        double value = number();
        if (value != (int) value) {
            throw mistyped("a whole number");
        }
        return (int) value;
    }

    default double[] vector(int length) {
        if (count() != length) {
            throw mistyped(length + " numbers");
        }
        return numbers().doubles();
    }

    default Sparse sparse() {
        if (this instanceof Sparse sparse && sparse.starts().size() == dim(1) + 1L) {
            return sparse;
        }
        throw mistyped("a sparse matrix");
    }

    private BadInputException mistyped(String kind) {
        return new BadInputException(name() + (this instanceof Missing ? " is missing" : " must be " + kind));
    }
}
