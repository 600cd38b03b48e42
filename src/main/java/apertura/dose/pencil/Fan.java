package apertura.dose.pencil;

import apertura.model.BeamAxes;
import apertura.model.BeamGeometry;
import apertura.model.PatientPosition;
import apertura.model.Vec3;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One beam's rays, each traced when a point first needs it. One thread's. */
final class Fan {
    /** Beyond this distance from the axis at the isocentre plane, and this near the source, there is no dose. */
    private static final float REACH_MM = 700;

    private static final float NEAREST_MM = 200;

    private final Rays rays;
    private final BeamAxes axes;
    private final Vec3 isocenterMm;
    private final float sadMm;
    private final float perMm;
    private final int half;
    private final int side;
    private final float[] frame;
    private final float centre;
    /** By row and column. A row is made when one of its rays is needed. */
    private final float[] @Nullable [] @Nullable [] traced;

    Fan(Rays rays, BeamGeometry geometry, PatientPosition position) {
        this.rays = rays;
        axes = geometry.axes(position);
        isocenterMm = geometry.isocenterMm();
        sadMm = (float) geometry.sadMm();
        perMm = 1 / rays.stepMm();
        half = (int) (REACH_MM * perMm) + 2;
        side = 2 * half + 1;
        centre = half;
        traced = new float[side][][];
        frame = new float[12];
        List<Vec3> rows = List.of(axes.x(), axes.y(), axes.toSource());
        for (int row = 0; row < 3; row++) {
            frame[4 * row] = (float) rows.get(row).x();
            frame[4 * row + 1] = (float) rows.get(row).y();
            frame[4 * row + 2] = (float) rows.get(row).z();
            frame[4 * row + 3] = (float) -rows.get(row).dot(isocenterMm);
        }
    }

    /** Puts point i of the x, y, z triples into the spot. False if the beam cannot reach it. */
    boolean place(float[] pointsMm, int i, RaySample spot) {
        spot.zMm = sadMm - along(8, pointsMm, 3 * i);
        float scale = sadMm / spot.zMm;
        spot.uMm = scale * along(0, pointsMm, 3 * i);
        spot.vMm = scale * along(4, pointsMm, 3 * i);
        return spot.zMm > NEAREST_MM && Math.abs(spot.uMm) < REACH_MM && Math.abs(spot.vMm) < REACH_MM;
    }

    private float along(int row, float[] pointsMm, int at) {
        return frame[row] * pointsMm[at]
                + frame[row + 1] * pointsMm[at + 1]
                + frame[row + 2] * pointsMm[at + 2]
                + frame[row + 3];
    }

    /** Fills in the path of a spot that has been placed, trilinear between the four rays around it. */
    void read(RaySample spot) {
        float x = spot.uMm * perMm + centre;
        float y = spot.vMm * perMm + centre;
        float z = (spot.zMm - sadMm) * perMm + Rays.AT_ISOCENTRE;
        int ix = (int) x;
        int iy = (int) y;
        int iz = (int) z;
        float fx = x - ix;
        float fy = y - iy;
        float fz = z - iz;
        float depth = 0;
        float first = 0;
        float second = 0;
        float third = 0;
        float fourth = 0;
        for (int corner = 0; corner < 4; corner++) {
            float[] ray = ray(ix + (corner & 1), iy + (corner >> 1));
            float share = ((corner & 1) == 0 ? 1 - fx : fx) * (corner < 2 ? 1 - fy : fy);
            int at = 1 + (iz - (int) ray[0]) * RaySample.PATH;
            int last = ray.length - RaySample.PATH;
            int near = Math.max(1, Math.min(last, at));
            int far = Math.max(1, Math.min(last, at + RaySample.PATH));
            float ofFar = share * fz;
            float ofNear = share - ofFar;
            depth += ofNear * ray[near] + ofFar * ray[far];
            first += ofNear * ray[near + 1] + ofFar * ray[far + 1];
            second += ofNear * ray[near + 2] + ofFar * ray[far + 2];
            third += ofNear * ray[near + 3] + ofFar * ray[far + 3];
            fourth += ofNear * ray[near + 4] + ofFar * ray[far + 4];
        }
        spot.path[0] = depth;
        spot.path[1] = first;
        spot.path[2] = second;
        spot.path[3] = third;
        spot.path[4] = fourth;
    }

    private float[] ray(int ix, int iy) {
        float[] @Nullable [] row = traced[iy];
        float[] ray = row == null ? null : row[ix];
        return ray != null ? ray : trace(ix, iy);
    }

    private float[] trace(int ix, int iy) {
        Vec3 aside = axes.x().times(ix - half).plus(axes.y().times(iy - half)).times(rays.stepMm());
        float[] ray = rays.trace(
                isocenterMm.plus(aside),
                aside.minus(axes.toSource().times(sadMm)).times(rays.stepMm() / sadMm));
        float[] @Nullable [] row = traced[iy];
        if (row == null) {
            row = new float[side][];
            traced[iy] = row;
        }
        row[ix] = ray;
        return ray;
    }
}
