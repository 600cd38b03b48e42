package apertura.dose.pencil;

import apertura.delivery.Exposure;
import apertura.dose.FluenceCells;
import java.util.Arrays;
import java.util.List;

/** Values on the isocentre plane, at whole multiples of a cell. They are 0 beyond the sheet. */
final class Sheet {
    private static final double TAIL_SIGMAS = 4;

    private final int cellMm;
    private final float perMm;
    private final int firstX;
    private final int firstY;
    private final int nx;
    private final int ny;
    private final float[] values;
    // The same as floats, since converting them takes longer than the rest of a reading.
    private final float startX;
    private final float startY;
    private final float lastX;
    private final float lastY;

    private Sheet(int cellMm, int firstX, int firstY, int nx, int ny) {
        this.cellMm = cellMm;
        perMm = 1f / cellMm;
        this.firstX = firstX;
        this.firstY = firstY;
        this.nx = nx;
        this.ny = ny;
        values = new float[nx * ny];
        startX = firstX;
        startY = firstY;
        lastX = nx - 1;
        lastY = ny - 1;
    }

    private static Sheet around(double[] boxMm, double marginMm, int cellMm) {
        int x = (int) Math.floor((boxMm[0] - marginMm) / cellMm);
        int y = (int) Math.floor((boxMm[2] - marginMm) / cellMm);
        return new Sheet(
                cellMm,
                x,
                y,
                (int) Math.ceil((boxMm[1] + marginMm) / cellMm) - x + 1,
                (int) Math.ceil((boxMm[3] + marginMm) / cellMm) - y + 1);
    }

    /** The monitor units that pass each cell of 1 mm, times the profile. Nothing passes outside the box. */
    static Sheet fluence(List<Exposure> exposures, double[] boxMm, double transmission, float[] profileByMm) {
        Sheet sheet = around(boxMm, 2, 1);
        FluenceCells cells = new FluenceCells(sheet.firstX, sheet.firstY, sheet.nx, sheet.ny);
        for (Exposure exposure : exposures) {
            double[] jaws = cells.addLeakage(exposure, boxMm, transmission);
            double[] gaps = exposure.gapsMm();
            for (int at = 0; at < gaps.length; at += 4) {
                cells.add(gaps[at], gaps[at + 1], gaps[at + 2], gaps[at + 3], jaws, (1 - transmission) * exposure.mu());
            }
        }
        cells.fill(sheet.values, profileByMm);
        return sheet;
    }

    int cellMm() {
        return cellMm;
    }

    /** The same values on a sheet that reaches this far around the box. */
    Sheet framed(double[] boxMm, double marginMm) {
        Sheet out = around(boxMm, marginMm, cellMm);
        int fromX = Math.max(firstX, out.firstX);
        int count = Math.min(firstX + nx, out.firstX + out.nx) - fromX;
        for (int y = Math.max(firstY, out.firstY); y < Math.min(firstY + ny, out.firstY + out.ny); y++) {
            System.arraycopy(
                    values,
                    (y - firstY) * nx + fromX - firstX,
                    out.values,
                    (y - out.firstY) * out.nx + fromX - out.firstX,
                    count);
        }
        return out;
    }

    /** With this much more variance, on the same cells. */
    Sheet blurred(double varianceMm2, Lines lines) {
        float[] taps = taps(varianceMm2 / (cellMm * cellMm));
        int half = taps.length / 2;
        Sheet out = new Sheet(cellMm, firstX, firstY, nx, ny);
        float[] across = new float[values.length];
        for (int iy = 0; iy < ny; iy++) {
            for (int t = 0; t < taps.length; t++) {
                int shift = t - half;
                lines.addScaled(
                        taps[t],
                        values,
                        iy * nx + Math.max(0, -shift),
                        across,
                        iy * nx + Math.max(0, shift),
                        nx - Math.abs(shift));
            }
        }
        for (int iy = 0; iy < ny; iy++) {
            for (int source = Math.max(0, iy - half); source < Math.min(ny, iy + half + 1); source++) {
                lines.addScaled(taps[source - iy + half], across, source * nx, out.values, iy * nx, nx);
            }
        }
        // Tails would end in subnormal numbers, which processors are very slow with.
        for (int i = 0; i < out.values.length; i++) {
            out.values[i] = out.values[i] < 1e-15f ? 0 : out.values[i];
        }
        return out;
    }

    private static float[] taps(double variance) {
        int half = (int) Math.ceil(TAIL_SIGMAS * Math.sqrt(variance));
        double[] bell = new double[2 * half + 1];
        Arrays.setAll(bell, t -> StrictMath.exp(-0.5 * (t - half) * (t - half) / variance));
        double sum = Arrays.stream(bell).sum();
        float[] taps = new float[bell.length];
        for (int t = 0; t < taps.length; t++) {
            taps[t] = (float) (bell[t] / sum);
        }
        return taps;
    }

    /** Every other value each way, which loses nothing of a sheet that is smooth enough. */
    Sheet thinned() {
        int x = firstX & 1;
        int y = firstY & 1;
        Sheet out = new Sheet(2 * cellMm, (firstX + x) / 2, (firstY + y) / 2, (nx - x + 1) / 2, (ny - y + 1) / 2);
        for (int iy = 0; iy < out.ny; iy++) {
            for (int ix = 0; ix < out.nx; ix++) {
                out.values[iy * out.nx + ix] = values[(2 * iy + y) * nx + 2 * ix + x];
            }
        }
        return out;
    }

    /** Bilinear, this share of the way from this sheet's values to those of another on the same cells. */
    float at(float uMm, float vMm, Sheet other, float way) {
        float x = uMm * perMm - startX;
        float y = vMm * perMm - startY;
        if (!(x >= 0 && y >= 0 && x < lastX && y < lastY)) {
            return 0;
        }
        int ix = (int) x;
        int iy = (int) y;
        int at = iy * nx + ix;
        float fx = x - ix;
        float fy = y - iy;
        float own = between(values, at, fx, fy);
        return own + way * (between(other.values, at, fx, fy) - own);
    }

    private float between(float[] cells, int at, float fx, float fy) {
        float low = cells[at] + fx * (cells[at + 1] - cells[at]);
        float high = cells[at + nx] + fx * (cells[at + nx + 1] - cells[at + nx]);
        return low + fy * (high - low);
    }
}
