package apertura.io.dicom;

import apertura.io.exportdata.Mask;
import apertura.model.Grid;
import apertura.model.Vec3;
import java.awt.geom.Path2D;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** A structure that was drawn on parallel planes other than axial ones, as on an MR. Each contour stands for a slab, as an axial one does. */
final class TiltedContours {
    /** How far a contour's points may lie from its plane. */
    private static final double PLANAR_MM = 0.3;

    private static final double FINEST_MM = 0.25;
    private static final double MOST_SAMPLES = 1e6;
    private static final int MOST_PLANES = 5000;

    private final Vec3 normal;
    private final Vec3 across;
    private final Vec3 along;
    /** By their distance along the normal, in the plane's own axes. */
    private final NavigableMap<Double, Path2D> planes = new TreeMap<>();

    private final List<Vec3> cornersMm = new ArrayList<>();
    private double thicknessMm;

    private TiltedContours(Vec3 normal) {
        this.normal = normal;
        Vec3 side = cross(normal, Math.abs(normal.x()) < 0.7 ? new Vec3(1, 0, 0) : new Vec3(0, 1, 0));
        across = side.times(1 / side.length());
        along = cross(normal, across);
    }

    /** Empty unless the contours, each as x, y, z, x and so on, lie on two or more parallel planes. */
    static Optional<TiltedContours> of(List<double[]> contours) {
        List<List<Vec3>> polygons = contours.stream()
                .map(xyz -> IntStream.range(0, xyz.length / 3)
                        .mapToObj(p -> new Vec3(xyz[3 * p], xyz[3 * p + 1], xyz[3 * p + 2]))
                        .toList())
                .toList();
        Vec3 largest = polygons.stream()
                .map(TiltedContours::areaVector)
                .max(Comparator.comparingDouble(Vec3::length))
                .orElseThrow();
        if (!(largest.length() > 0 && Double.isFinite(largest.length()))) {
            return Optional.empty();
        }
        TiltedContours tilted = new TiltedContours(largest.times(1 / largest.length()));
        if (!polygons.stream().allMatch(tilted::add) || tilted.planes.size() < 2) {
            return Optional.empty();
        }
        tilted.thicknessMm = Steps.commonest(Steps.between(
                tilted.planes.keySet().stream().mapToDouble(mm -> mm).toArray()));
        return Optional.of(tilted);
    }

    private static Vec3 cross(Vec3 a, Vec3 b) {
        return new Vec3(a.y() * b.z() - a.z() * b.y(), a.z() * b.x() - a.x() * b.z(), a.x() * b.y() - a.y() * b.x());
    }

    private static Vec3 areaVector(List<Vec3> polygon) {
        return IntStream.range(2, polygon.size())
                .mapToObj(p -> cross(
                        polygon.get(p - 1).minus(polygon.get(0)), polygon.get(p).minus(polygon.get(0))))
                .reduce(Vec3::plus)
                .orElseThrow();
    }

    /** Returns whether it lies on a plane with the normal. */
    private boolean add(List<Vec3> polygon) {
        DoubleSummaryStatistics heights =
                polygon.stream().mapToDouble(normal::dot).summaryStatistics();
        Double near = planes.ceilingKey(heights.getAverage() - PLANAR_MM);
        Path2D path = planes.computeIfAbsent(
                near != null && near <= heights.getAverage() + PLANAR_MM ? near : heights.getAverage(),
                mm -> new Path2D.Double(Path2D.WIND_EVEN_ODD));
        path.moveTo(polygon.get(0).dot(across), polygon.get(0).dot(along));
        polygon.forEach(point -> path.lineTo(point.dot(across), point.dot(along)));
        path.closePath();
        cornersMm.addAll(polygon);
        return heights.getMax() - heights.getMin() <= 2 * PLANAR_MM;
    }

    private boolean contains(Vec3 pointMm) {
        double heightMm = pointMm.dot(normal);
        Map.Entry<Double, Path2D> below = planes.floorEntry(heightMm);
        Map.Entry<Double, Path2D> above = planes.ceilingEntry(heightMm);
        Map.Entry<Double, Path2D> nearest =
                below == null || (above != null && above.getKey() - heightMm < heightMm - below.getKey())
                        ? above
                        : below;
        return nearest != null
                && Math.abs(nearest.getKey() - heightMm) <= thicknessMm / 2 + 1e-3
                && nearest.getValue().contains(pointMm.dot(across), pointMm.dot(along));
    }

    private double[] rangeMm(ToDoubleFunction<Vec3> axis) {
        DoubleSummaryStatistics range = cornersMm.stream().mapToDouble(axis).summaryStatistics();
        double beyondMm = thicknessMm / 2 * Math.abs(axis.applyAsDouble(normal));
        return new double[] {range.getMin() - beyondMm, range.getMax() + beyondMm};
    }

    /** Its cuts with the structure set's axial planes, by z, traced round small squares. */
    NavigableMap<Double, List<double[]>> outlines(SlicePlanes axial) {
        double[] x = rangeMm(Vec3::x);
        double[] y = rangeMm(Vec3::y);
        double[] z = rangeMm(Vec3::z);
        double[] planesMm = axial.within(z[0], z[1], MOST_PLANES);
        double stepMm = Math.max(
                Math.max(FINEST_MM, Math.max(x[1] - x[0], y[1] - y[0]) / Math.sqrt(MOST_SAMPLES)),
                Math.sqrt((x[1] - x[0]) * (y[1] - y[0]) * planesMm.length / MOST_SAMPLES));
        Grid squares = new Grid(
                (int) ((x[1] - x[0]) / stepMm) + 1,
                (int) ((y[1] - y[0]) / stepMm) + 1,
                1,
                new Vec3(stepMm, stepMm, 1),
                new Vec3(x[0] + stepMm / 2, y[0] + stepMm / 2, 0));
        NavigableMap<Double, List<double[]>> outlines = new TreeMap<>();
        for (double zMm : planesMm) {
            Mask mask = new Mask(squares.nx(), squares.ny());
            IntStream.range(0, squares.voxelCount())
                    .filter(square -> contains(squares.centreMm(square).plus(new Vec3(0, 0, zMm))))
                    .forEach(square -> mask.set(squares.ix(square), squares.iy(square)));
            outlines.put(zMm, VoxelOutlines.traced(mask, squares));
        }
        outlines.values().removeIf(List::isEmpty);
        return outlines;
    }
}
