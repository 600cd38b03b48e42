package apertura.dose.engine;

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

    private Sheet(int cellMm, int firstX, int firstY, int nx, int ny) {
        this.cellMm = cellMm;
        perMm = 1f / cellMm;
        this.firstX = firstX;
        this.firstY = firstY;
        this.nx = nx;
        this.ny = ny;
        values = new float[nx * ny];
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
        // A rectangle only marks its corners; sums along both axes then fill all of them at once.
        double[] steps = new double[sheet.values.length];
        double[] jaws = new double[4];
        double[] gap = new double[4];
        for (Exposure exposure : exposures) {
            if (overlap(exposure.jawsMm(), 0, boxMm, jaws)) {
                sheet.mark(jaws, transmission * exposure.mu(), steps);
                for (int at = 0; at < exposure.gapsMm().length; at += 4) {
                    if (overlap(exposure.gapsMm(), at, jaws, gap)) {
                        sheet.mark(gap, (1 - transmission) * exposure.mu(), steps);
                    }
                }
            }
        }
        double[] above = new double[sheet.nx];
        for (int iy = 0; iy < sheet.ny; iy++) {
            double sum = 0;
            for (int ix = 0; ix < sheet.nx; ix++) {
                sum += steps[iy * sheet.nx + ix];
                above[ix] += sum;
                double x = ix + sheet.firstX;
                double y = iy + sheet.firstY;
                int radius = (int) (Math.sqrt(x * x + y * y) + 0.5);
                boolean lit = radius < profileByMm.length && above[ix] > 1e-9;
                sheet.values[iy * sheet.nx + ix] = lit ? (float) above[ix] * profileByMm[radius] : 0;
            }
        }
        return sheet;
    }

    private static boolean overlap(double[] rectangles, int at, double[] other, double[] common) {
        for (int side = 0; side < 4; side += 2) {
            common[side] = Math.max(rectangles[at + side], other[side]);
            common[side + 1] = Math.min(rectangles[at + side + 1], other[side + 1]);
        }
        return common[0] < common[1] && common[2] < common[3];
    }

    private void mark(double[] rectangleMm, double mu, double[] steps) {
        for (int corner = 0; corner < 4; corner++) {
            double x = rectangleMm[corner & 1] + 0.5 - firstX;
            double y = rectangleMm[2 + (corner >> 1)] + 0.5 - firstY;
            double signed = corner == 0 || corner == 3 ? mu : -mu;
            int at = ((int) y) * nx + (int) x;
            double fx = x - (int) x;
            double fy = y - (int) y;
            steps[at] += signed * (1 - fx) * (1 - fy);
            steps[at + 1] += signed * fx * (1 - fy);
            steps[at + nx] += signed * (1 - fx) * fy;
            steps[at + nx + 1] += signed * fx * fy;
        }
    }

    int cellMm() {
        return cellMm;
    }

    /** With this much more variance, as far around the box as a blur of {@code totalSigmaMm} reaches. */
    Sheet blurred(double varianceMm2, double[] boxMm, double totalSigmaMm, Lines lines) {
        float[] taps = taps(varianceMm2 / (cellMm * cellMm));
        int half = taps.length / 2;
        Sheet out = around(boxMm, TAIL_SIGMAS * totalSigmaMm, cellMm);
        float[] across = new float[out.nx * ny];
        for (int iy = 0; iy < ny; iy++) {
            for (int t = 0; t < taps.length; t++) {
                int shift = firstX - out.firstX + t - half;
                int from = Math.max(0, -shift);
                int count = Math.min(nx, out.nx - shift) - from;
                lines.addScaled(taps[t], values, iy * nx + from, across, iy * out.nx + from + shift, count);
            }
        }
        for (int iy = 0; iy < out.ny; iy++) {
            for (int t = 0; t < taps.length; t++) {
                int source = iy + out.firstY - firstY + t - half;
                if (source >= 0 && source < ny) {
                    lines.addScaled(taps[t], across, source * out.nx, out.values, iy * out.nx, out.nx);
                }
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

    float at(float uMm, float vMm) {
        float x = uMm * perMm - firstX;
        float y = vMm * perMm - firstY;
        if (!(x >= 0 && y >= 0 && x < nx - 1 && y < ny - 1)) {
            return 0;
        }
        int ix = (int) x;
        int iy = (int) y;
        int at = iy * nx + ix;
        float fx = x - ix;
        float low = values[at] + fx * (values[at + 1] - values[at]);
        float high = values[at + nx] + fx * (values[at + nx + 1] - values[at + nx]);
        return low + (y - iy) * (high - low);
    }
}
