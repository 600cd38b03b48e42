package apertura.structures;

import java.util.List;

/** The extent of outlines in their plane. */
record Box(double left, double right, double front, double back) {
    static Box of(List<double[]> outlines) {
        double[] low = {Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY};
        double[] high = {Double.NEGATIVE_INFINITY, Double.NEGATIVE_INFINITY};
        for (double[] outline : outlines) {
            for (int i = 0; i < outline.length; i++) {
                low[i & 1] = Math.min(low[i & 1], outline[i]);
                high[i & 1] = Math.max(high[i & 1], outline[i]);
            }
        }
        return new Box(low[0], high[0], low[1], high[1]);
    }

    double areaMm2() {
        return (right - left) * (back - front);
    }

    boolean meets(Box other) {
        return left < other.right && other.left < right && front < other.back && other.front < back;
    }

    /** Covers the box with a cell to spare. Lattices of one step share their points, whatever the box. */
    Lattice lattice(double stepMm) {
        double i = Math.floor(left / stepMm) - 1;
        double j = Math.floor(front / stepMm) - 1;
        return new Lattice(
                i * stepMm, j * stepMm, stepMm, stepMm, (int) (right / stepMm - i) + 3, (int) (back / stepMm - j) + 3);
    }
}
