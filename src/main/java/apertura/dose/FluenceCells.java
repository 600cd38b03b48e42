package apertura.dose;

import apertura.delivery.Exposure;
import java.util.List;

/** The monitor units that pass cells of 1 mm in the isocentre plane, gathered from rectangles. The cells' centres lie at whole mm. */
public final class FluenceCells {
    private final int firstX;
    private final int firstY;
    private final int nx;
    private final int ny;

    /** A rectangle only marks its corners; sums along both axes then fill all of them at once. */
    private final double[] corners;

    public FluenceCells(int firstX, int firstY, int nx, int ny) {
        this.firstX = firstX;
        this.firstY = firstY;
        this.nx = nx;
        this.ny = ny;
        corners = new double[nx * ny];
    }

    /** What any of the jaws leave open within this distance of the axes, as x1, x2, y1, y2. */
    public static double[] box(List<Exposure> exposures, double reachMm) {
        double[] box = {reachMm, -reachMm, reachMm, -reachMm};
        for (Exposure exposure : exposures) {
            for (int side = 0; side < 4; side += 2) {
                box[side] = Math.min(box[side], Math.max(-reachMm, exposure.jawsMm()[side]));
                box[side + 1] = Math.max(box[side + 1], Math.min(reachMm, exposure.jawsMm()[side + 1]));
            }
        }
        return box[0] < box[1] && box[2] < box[3] ? box : new double[4];
    }

    /** The part of a rectangle that lies within the bounds, which must keep 2 mm from the last cells. */
    public void add(double x1, double x2, double y1, double y2, double[] boundsMm, double mu) {
        double left = Math.max(x1, boundsMm[0]);
        double right = Math.min(x2, boundsMm[1]);
        double low = Math.max(y1, boundsMm[2]);
        double high = Math.min(y2, boundsMm[3]);
        if (left < right && low < high) {
            mark(left, low, mu);
            mark(right, low, -mu);
            mark(left, high, -mu);
            mark(right, high, mu);
        }
    }

    /** Adds what passes the closed leaves, and returns the part of the box that the jaws leave open. */
    public double[] addLeakage(Exposure exposure, double[] boxMm, double transmission) {
        double[] jaws = exposure.jawsMm();
        add(jaws[0], jaws[1], jaws[2], jaws[3], boxMm, transmission * exposure.mu());
        return new double[] {
            Math.max(jaws[0], boxMm[0]),
            Math.min(jaws[1], boxMm[1]),
            Math.max(jaws[2], boxMm[2]),
            Math.min(jaws[3], boxMm[3])
        };
    }

    private void mark(double xMm, double yMm, double mu) {
        double x = xMm + 0.5 - firstX;
        double y = yMm + 0.5 - firstY;
        int at = ((int) y) * nx + (int) x;
        double fx = x - (int) x;
        double fy = y - (int) y;
        corners[at] += mu * (1 - fx) * (1 - fy);
        corners[at + 1] += mu * fx * (1 - fy);
        corners[at + nx] += mu * (1 - fx) * fy;
        corners[at + nx + 1] += mu * fx * fy;
    }

    /** Row by row, times the beam's profile, which is given for each mm from the axis and is 0 beyond. */
    public void fill(float[] cells, float[] profileByMm) {
        double[] above = new double[nx];
        for (int iy = 0; iy < ny; iy++) {
            double sum = 0;
            for (int ix = 0; ix < nx; ix++) {
                sum += corners[iy * nx + ix];
                above[ix] += sum;
                double x = ix + firstX;
                double y = iy + firstY;
                int radius = (int) (Math.sqrt(x * x + y * y) + 0.5);
                boolean lit = radius < profileByMm.length && above[ix] > 1e-9;
                cells[iy * nx + ix] = lit ? (float) above[ix] * profileByMm[radius] : 0;
            }
        }
    }
}
