package apertura.dose.phantom;

/** A solid, given by the approximate distance to its surface: negative inside. Lengths are in mm. */
@FunctionalInterface
interface Shape {
    double distance(double x, double y, double z);

    default boolean holds(double x, double y, double z) {
        return distance(x, y, z) < 0;
    }

    static Shape ellipsoid(double cx, double cy, double cz, double rx, double ry, double rz) {
        double least = Math.min(rx, Math.min(ry, rz));
        return (x, y, z) -> (length((x - cx) / rx, (y - cy) / ry, (z - cz) / rz) - 1) * least;
    }

    /** A round bar through points given as x, y, z and radius. */
    static Shape bar(double[]... points) {
        return (x, y, z) -> {
            double nearest = Double.POSITIVE_INFINITY;
            for (int i = 1; i < points.length; i++) {
                double[] a = points[i - 1];
                double[] b = points[i];
                double dx = b[0] - a[0];
                double dy = b[1] - a[1];
                double dz = b[2] - a[2];
                double along = ((x - a[0]) * dx + (y - a[1]) * dy + (z - a[2]) * dz) / (dx * dx + dy * dy + dz * dz);
                double t = Math.max(0, Math.min(1, along));
                double toAxis = length(x - a[0] - t * dx, y - a[1] - t * dy, z - a[2] - t * dz);
                nearest = Math.min(nearest, toAxis - a[3] - t * (b[3] - a[3]));
            }
            return nearest;
        };
    }

    static double[] at(double x, double y, double z, double radius) {
        return new double[] {x, y, z, radius};
    }

    default Shape plus(Shape other) {
        return (x, y, z) -> Math.min(distance(x, y, z), other.distance(x, y, z));
    }

    default Shape minus(Shape other) {
        return (x, y, z) -> Math.max(distance(x, y, z), -other.distance(x, y, z));
    }

    default Shape grown(double margin) {
        return (x, y, z) -> distance(x, y, z) - margin;
    }

    /** This shape on the patient's left, and its mirror image on the right. */
    default Shape onBothSides() {
        return (x, y, z) -> distance(Math.abs(x), y, z);
    }

    default Shape mirrored() {
        return (x, y, z) -> distance(-x, y, z);
    }

    private static double length(double x, double y, double z) {
        return Math.sqrt(x * x + y * y + z * z);
    }
}
