package apertura.structures;

import apertura.model.Grid;
import java.util.Arrays;
import java.util.List;

/** Points in rows and columns on a plane; cell (i, j) has index i + nx·j. */
public record Lattice(double x0Mm, double y0Mm, double dxMm, double dyMm, int nx, int ny) {
    /** Takes the cells from one index up to, but without, another. */
    @FunctionalInterface
    public interface Cells {
        void accept(int from, int to);
    }

    /** One plane of a grid. */
    public static Lattice of(Grid grid) {
        return new Lattice(
                grid.originMm().x(),
                grid.originMm().y(),
                grid.spacingMm().x(),
                grid.spacingMm().y(),
                grid.nx(),
                grid.ny());
    }

    public double xMm(int cell) {
        return x0Mm + cell % nx * dxMm;
    }

    public double yMm(int cell) {
        int row = cell / nx;
        return y0Mm + row * dyMm;
    }

    /** The cells whose points lie inside the outlines, in ascending order. */
    public void inside(List<double[]> outlines, Cells cells) {
        double[] rows = new double[ny];
        Arrays.setAll(rows, j -> y0Mm + j * dyMm);
        Scanlines.runs(outlines, rows, (j, fromX, toX) -> {
            int from = column(fromX);
            int to = column(toX);
            if (from < to) {
                cells.accept(from + nx * j, to + nx * j);
            }
        });
    }

    private int column(double xMm) {
        return (int) Math.max(0, Math.min(nx, Math.ceil((xMm - x0Mm) / dxMm)));
    }
}
