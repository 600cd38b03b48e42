package apertura.evaluation.audit;

import apertura.model.Beamlet;
import apertura.model.DoseMatrix;
import apertura.model.Vec3;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The core of one beamlet's dose, as seen from where the beam says that its source is.
 *
 * @param offsetMm how far the core's centre lies from the beamlet's
 * @param resolutionMm the size of the core's voxels
 * @param tiltDeg the angle between the core and the beamlet's ray; NaN where the core is too short to have a direction
 * @param growth the peak of the core's far third over that of its near third; NaN where it is too short
 */
record Pencil(double offsetMm, double resolutionMm, double tiltDeg, double growth) {
    private static final double CORE_SHARE = 0.3;
    private static final double LEAST_LENGTH_MM = 40;
    /** A core has a direction if it spreads this many times as much along it as across it, in variance. */
    private static final double ELONGATION = 4;

    private record Point(Vec3 seen, double dose) {}

    /** Empty for a column without dose. */
    static Optional<Pencil> of(DoseMatrix.Column column, Beamlet beamlet, RowPlaces places, UnaryOperator<Vec3> view) {
        double least = CORE_SHARE * peak(column, places);
        List<Point> core = new ArrayList<>();
        double total = 0;
        double resolutionMm = 0;
        Vec3 sum = new Vec3(0, 0, 0);
        for (int i = 0; i < column.size(); i++) {
            int row = column.rows()[i];
            double dose = column.values()[i];
            if (dose > least && places.has(row)) {
                Vec3 seen = view.apply(places.centreMm(row));
                core.add(new Point(seen, dose));
                total += dose;
                sum = sum.plus(seen.times(dose));
                resolutionMm += dose * places.sizeMm(row);
            }
        }
        if (core.isEmpty()) {
            return Optional.empty();
        }
        Vec3 centre = sum.times(1 / total);
        return Optional.of(new Pencil(
                Math.hypot(centre.x() - beamlet.xMm(), centre.y() - beamlet.yMm()),
                resolutionMm / total,
                tiltDeg(core, centre),
                growth(core)));
    }

    static double peak(DoseMatrix.Column column, RowPlaces places) {
        float peak = 0;
        for (int i = 0; i < column.size(); i++) {
            if (column.values()[i] > peak && places.has(column.rows()[i])) {
                peak = column.values()[i];
            }
        }
        return peak;
    }

    /** In the beam's-eye view a ray runs along z, so this is the angle of the core's principal axis to z. */
    private static double tiltDeg(List<Point> core, Vec3 centre) {
        DMatrixRMaj moments = new DMatrixRMaj(3, 3);
        for (Point point : core) {
            Vec3 d = point.seen().minus(centre);
            double[] xyz = {d.x(), d.y(), d.z()};
            for (int i = 0; i < 9; i++) {
                moments.data[i] += point.dose() * xyz[i / 3] * xyz[i % 3];
            }
        }
        double all = CommonOps_DDRM.trace(moments);
        if (!(all > 0) || !Double.isFinite(all)) {
            return Double.NaN;
        }
        // Powers of the matrix tend to the projection onto its principal axis.
        DMatrixRMaj power = moments.copy();
        for (int squaring = 0; squaring < 4; squaring++) {
            CommonOps_DDRM.scale(1 / CommonOps_DDRM.trace(power), power);
            power = CommonOps_DDRM.mult(power, power, null);
        }
        CommonOps_DDRM.scale(1 / CommonOps_DDRM.trace(power), power);
        double along = CommonOps_DDRM.trace(CommonOps_DDRM.mult(moments, power, null));
        return along < ELONGATION * (all - along)
                ? Double.NaN
                : Math.toDegrees(Math.acos(Math.sqrt(Math.min(1, power.get(2, 2)))));
    }

    private static double growth(List<Point> core) {
        double top = core.stream().mapToDouble(point -> point.seen().z()).max().orElseThrow();
        double length =
                top - core.stream().mapToDouble(point -> point.seen().z()).min().orElseThrow();
        if (!(length >= LEAST_LENGTH_MM)) {
            return Double.NaN;
        }
        double[] peaks = new double[3];
        for (Point point : core) {
            int third = (int) Math.min(2, 3 * (top - point.seen().z()) / length);
            peaks[third] = Math.max(peaks[third], point.dose());
        }
        return peaks[2] / peaks[0];
    }
}
