package apertura.evaluation.picture;

import java.util.Arrays;

/** Values on a flat lattice, row by row. NaN is unknown. */
public record PlaneValues(int columns, int rows, float[] values) {
    public PlaneValues(int columns, int rows) {
        this(columns, rows, new float[columns * rows]);
    }

    /** A straight piece of a contour, in columns and rows. */
    @FunctionalInterface
    public interface Segments {
        void add(double column0, double row0, double column1, double row1);
    }

    public void set(int column, int row, double value) {
        values[column + columns * row] = (float) value;
    }

    private float at(int column, int row, float outside) {
        return column < 0 || row < 0 || column >= columns || row >= rows ? outside : values[column + columns * row];
    }

    /** Bilinear among the known neighbours; NaN where the nearest point is unknown or the lattice has ended. */
    public double interpolate(double column, double row) {
        float nearest = at((int) Math.floor(column + 0.5), (int) Math.floor(row + 0.5), Float.NaN);
        if (Float.isNaN(nearest)) {
            return Double.NaN;
        }
        int c = (int) Math.floor(column);
        int r = (int) Math.floor(row);
        double s = column - c;
        double t = row - r;
        return (1 - t) * ((1 - s) * known(c, r, nearest) + s * known(c + 1, r, nearest))
                + t * ((1 - s) * known(c, r + 1, nearest) + s * known(c + 1, r + 1, nearest));
    }

    /** {@link #interpolate} at many columns of one row, and far quicker. */
    void interpolate(double[] at, double row, float[] out) {
        if (row < -0.5 || row >= rows - 0.5) {
            Arrays.fill(out, Float.NaN);
            return;
        }
        int first = (int) Math.floor(row) * columns;
        int last = row >= 0 && row < rows - 1 ? columns - 1 : 0;
        float t = (float) (row - Math.floor(row));
        // Neighbouring pixels mostly share a cell, whose two sides are then known already.
        int known = -1;
        float left = 0;
        float right = 0;
        for (int i = 0; i < at.length; i++) {
            float value = Float.NaN;
            if (at[i] >= 0 && at[i] < last) {
                int column = (int) at[i];
                if (column != known) {
                    int cell = first + column;
                    left = values[cell] + t * (values[cell + columns] - values[cell]);
                    right = values[cell + 1] + t * (values[cell + 1 + columns] - values[cell + 1]);
                    known = column;
                }
                value = left + (float) (at[i] - column) * (right - left);
            }
            out[i] = Float.isNaN(value) ? (float) interpolate(at[i], row) : value;
        }
    }

    private float known(int column, int row, float otherwise) {
        float value = at(column, row, otherwise);
        return Float.isNaN(value) ? otherwise : value;
    }

    /** Marching squares. Cells with an unknown corner have no contour. */
    public void contour(double level, Segments segments) {
        double[] crossings = new double[8];
        for (int r = 0; r < rows - 1; r++) {
            for (int c = 0; c < columns - 1; c++) {
                int i = c + columns * r;
                if (values[i] < level
                        && values[i + 1] < level
                        && values[i + columns] < level
                        && values[i + columns + 1] < level) {
                    continue;
                }
                double a = values[i] - level;
                double b = values[i + 1] - level;
                double d = values[i + columns + 1] - level;
                double e = values[i + columns] - level;
                if ((a >= 0 && b >= 0 && d >= 0 && e >= 0) || Double.isNaN(a + b + d + e)) {
                    continue;
                }
                int n = cross(crossings, 0, a, b, c, r, 1, 0);
                n = cross(crossings, n, b, d, c + 1, r, 0, 1);
                n = cross(crossings, n, e, d, c, r + 1, 1, 0);
                n = cross(crossings, n, a, e, c, r, 0, 1);
                for (int k = 0; k < n; k += 4) {
                    segments.add(crossings[k], crossings[k + 1], crossings[k + 2], crossings[k + 3]);
                }
            }
        }
    }

    private static int cross(double[] crossings, int n, double from, double to, int c, int r, int dc, int dr) {
        if ((from >= 0) == (to >= 0)) {
            return n;
        }
        double t = from / (from - to);
        crossings[n] = c + t * dc;
        crossings[n + 1] = r + t * dr;
        return n + 2;
    }

    /**
     * The outline of a mask of zeros and ones. Its steps are rounded off, but every point keeps its side of the line,
     * since a point outweighs its eight neighbours together.
     */
    public void outline(Segments segments) {
        int[] box = {columns, -1, rows, -1};
        for (int r = 0; r < rows; r++) {
            for (int c = 0; c < columns; c++) {
                if (values[c + columns * r] > 0) {
                    box[0] = Math.min(box[0], c);
                    box[1] = Math.max(box[1], c);
                    box[2] = Math.min(box[2], r);
                    box[3] = r;
                }
            }
        }
        if (box[1] < 0) {
            return;
        }
        int left = box[0] - 1;
        int top = box[2] - 1;
        PlaneValues soft = new PlaneValues(box[1] - left + 2, box[3] - top + 2);
        for (int r = box[2]; r <= box[3]; r++) {
            for (int c = box[0]; c <= box[1]; c++) {
                if (values[c + columns * r] > 0) {
                    int middle = c - left + soft.columns * (r - top);
                    for (int at = middle - soft.columns; at <= middle + soft.columns; at += soft.columns) {
                        soft.values[at - 1] += 0.06f;
                        soft.values[at] += at == middle ? 0.52f : 0.06f;
                        soft.values[at + 1] += 0.06f;
                    }
                }
            }
        }
        soft.contour(0.5, (c0, r0, c1, r1) -> segments.add(c0 + left, r0 + top, c1 + left, r1 + top));
    }
}
