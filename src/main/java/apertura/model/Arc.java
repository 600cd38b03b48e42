package apertura.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One sweep of the gantry with the beam on. Between two control points the gantry, the leaves and the weight all move
 * evenly.
 *
 * @param boundariesMm of the leaf rows, ascending; leaves beyond them lie behind the jaws
 * @param geometry at the first point, of an arc that the dose engine computes; null for one on the case's beams
 */
public record Arc(
        List<Double> boundariesMm,
        List<Point> points,
        @Nullable BeamGeometry geometry) {
    /** The dose is rebuilt in steps of at most this. */
    public static final double STEP_DEG = 0.5;

    /**
     * A control point, with a position for every row.
     *
     * @param weight given from the start of the arc up to here, over the whole course
     */
    public record Point(BeamAngle angle, double weight, double[] leftMm, double[] rightMm) {
        @Override
        public boolean equals(Object other) {
            return other instanceof Point p
                    && angle.equals(p.angle)
                    && weight == p.weight
                    && Arrays.equals(leftMm, p.leftMm)
                    && Arrays.equals(rightMm, p.rightMm);
        }

        @Override
        public int hashCode() {
            return Objects.hash(angle, weight, Arrays.hashCode(leftMm), Arrays.hashCode(rightMm));
        }
    }

    /** A short stretch of the arc, as it is at its middle. Its weight is its own. */
    public record Step(double gantryDeg, double weight, double[] leftMm, double[] rightMm) {}

    public Arc {
        boundariesMm = List.copyOf(boundariesMm);
        points = List.copyOf(points);
        if (points.size() < 2 || boundariesMm.size() < 2) {
            throw new BadInputException("an arc needs at least two control points and one leaf pair");
        }
        for (int row = 1; row < boundariesMm.size(); row++) {
            if (!(boundariesMm.get(row) - boundariesMm.get(row - 1) > Beamlet.TOLERANCE_MM)) {
                throw new BadInputException("an arc's leaf boundaries must ascend");
            }
        }
        double sense = Math.signum(turnDeg(points.get(0), points.get(1)));
        for (int k = 0; k < points.size(); k++) {
            Point point = points.get(k);
            String fault = leafFault(point, boundariesMm.size() - 1);
            if (k == 0
                    ? point.weight() != 0
                    : !(point.weight() >= points.get(k - 1).weight() && Double.isFinite(point.weight()))) {
                fault = "the cumulative weight must start at 0 and never fall";
            } else if (Math.abs(Sector.signed(point.angle().gantryDeg())) > 179.99
                    || (k > 0 && !(sense * turnDeg(points.get(k - 1), point) > 0.01))) {
                fault = "the gantry must keep turning one way, and cannot pass or reach 180 degrees";
            }
            if (!fault.isEmpty()) {
                throw new BadInputException("control point " + (k + 1) + " of an arc: " + fault);
            }
        }
        if (points.get(points.size() - 1).weight() <= 0) {
            throw new BadInputException("an arc's weight must be positive");
        }
    }

    private static String leafFault(Point point, int rows) {
        if (point.leftMm().length != rows || point.rightMm().length != rows) {
            return "it needs a left and a right position for each of the " + rows + " leaf pairs";
        }
        return IntStream.range(0, rows)
                        .allMatch(r -> point.leftMm()[r] <= point.rightMm()[r]
                                && Double.isFinite(point.leftMm()[r] + point.rightMm()[r]))
                ? ""
                : "a left leaf passes its right one";
    }

    /** Positive if clockwise. */
    public static double turnDeg(Point from, Point to) {
        return Sector.signed(to.angle().gantryDeg())
                - Sector.signed(from.angle().gantryDeg());
    }

    public static int stepsIn(double degrees) {
        return (int) Math.ceil(Math.abs(degrees) / STEP_DEG - 1e-6);
    }

    public boolean isClockwise() {
        return turnDeg(points.get(0), points.get(1)) > 0;
    }

    public double weight() {
        return points.get(points.size() - 1).weight();
    }

    public int rowCount() {
        return boundariesMm.size() - 1;
    }

    public BeamGeometry geometryIn(Case patientCase) {
        return geometry != null
                ? geometry
                : patientCase.beam(points.get(0).angle()).geometry();
    }

    /** Those that have any weight. */
    public List<Step> steps() {
        List<Step> steps = new ArrayList<>();
        for (int k = 1; k < points.size(); k++) {
            Point from = points.get(k - 1);
            Point to = points.get(k);
            int count = to.weight() > from.weight() ? stepsIn(turnDeg(from, to)) : 0;
            for (int s = 0; s < count; s++) {
                double share = (s + 0.5) / count;
                steps.add(new Step(
                        from.angle().gantryDeg() + share * turnDeg(from, to),
                        (to.weight() - from.weight()) / count,
                        ControlPoint.between(from.leftMm(), to.leftMm(), share),
                        ControlPoint.between(from.rightMm(), to.rightMm(), share)));
            }
        }
        return steps;
    }

    public Arc scaled(double factor) {
        return new Arc(
                boundariesMm,
                points.stream()
                        .map(p -> new Point(p.angle(), factor * p.weight(), p.leftMm(), p.rightMm()))
                        .toList(),
                geometry);
    }

    /** "182° to 178° clockwise". */
    @Override
    public String toString() {
        return Decimals.plain(points.get(0).angle().gantryDeg()) + "° to "
                + Decimals.plain(points.get(points.size() - 1).angle().gantryDeg()) + "° "
                + (isClockwise() ? "clockwise" : "counter-clockwise")
                + (points.get(0).angle().couchDeg() == 0
                        ? ""
                        : ", couch " + Decimals.plain(points.get(0).angle().couchDeg()) + "°");
    }
}
