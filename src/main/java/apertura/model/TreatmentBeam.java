package apertura.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A beam as a machine runs it, control point by control point: one of our plan's, or of a plan that another system made.
 *
 * @param geometry at the first control point
 * @param mu for one fraction; NaN if the plan does not say
 * @param fractions of its fraction group; 0 if the plan does not say
 * @param extras what else shapes its dose and no engine computes, each by the name that a refusal gives it, such as "wedge"
 * @param leafBoundariesMm one more than there are leaf pairs, or empty
 * @param leavesAlongY the leaves travel along the collimator's y, not its x
 */
public record TreatmentBeam(
        int number,
        String name,
        BeamGeometry geometry,
        double mu,
        int fractions,
        List<String> extras,
        double[] leafBoundariesMm,
        boolean leavesAlongY,
        List<ControlPoint> points,
        BeamSetUp setUp) {
    /** More than a rounded leaf end adds to an opening. */
    private static final double LEAF_END_MM = 2;

    /** Told by what moves while the beam is on. */
    public enum Technique {
        STATIC,
        STEP_AND_SHOOT,
        SLIDING_WINDOW,
        ARC;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    public TreatmentBeam {
        extras = List.copyOf(extras);
        points = List.copyOf(points);
        int pairs = Math.max(0, leafBoundariesMm.length - 1) + setUp.secondLayerPairs();
        if (points.isEmpty()) {
            throw new BadInputException("the beam has no control points");
        }
        for (ControlPoint point : points) {
            if (point.leftMm().length != pairs || point.rightMm().length != pairs) {
                throw new BadInputException("a control point has " + (point.leftMm().length + point.rightMm().length)
                        + " leaf positions for " + pairs + " leaf pairs");
            }
        }
    }

    public TreatmentBeam(
            int number,
            String name,
            BeamGeometry geometry,
            double mu,
            int fractions,
            List<String> extras,
            double[] leafBoundariesMm,
            boolean leavesAlongY,
            List<ControlPoint> points) {
        this(number, name, geometry, mu, fractions, extras, leafBoundariesMm, leavesAlongY, points, BeamSetUp.USUAL);
    }

    /** Of the first layer. */
    public int leafPairs() {
        return Math.max(0, leafBoundariesMm.length - 1);
    }

    public double leafCentreMm(int pair) {
        return (leafBoundariesMm[pair] + leafBoundariesMm[pair + 1]) / 2;
    }

    public double leafWidthMm(int pair) {
        return leafBoundariesMm[pair + 1] - leafBoundariesMm[pair];
    }

    /** Whether the gantry turns while the beam is on. */
    public boolean isArc() {
        return dosedSteps().anyMatch(i -> points.get(i).turnsTo(points.get(i + 1)));
    }

    public Technique technique() {
        if (isArc()) {
            return Technique.ARC;
        }
        if (dosedSteps().anyMatch(i -> points.get(i).movesTo(points.get(i + 1)))) {
            return Technique.SLIDING_WINDOW;
        }
        return dosedSteps().count() > 1 ? Technique.STEP_AND_SHOOT : Technique.STATIC;
    }

    public boolean isDynamic() {
        Technique technique = technique();
        return technique == Technique.ARC || technique == Technique.SLIDING_WINDOW;
    }

    /** The indices of the control points that are its shapes: all of a dynamic beam's, else each segment's first. */
    public int[] shapes() {
        int[] shapes = isDynamic()
                ? IntStream.range(0, points.size()).toArray()
                : dosedSteps().toArray();
        return shapes.length == 0 ? new int[] {0} : shapes;
    }

    /** What the leaves and a cone leave open at a control point, jaws aside. A beam with neither is one open pair. */
    public List<Rectangle> leafGaps(ControlPoint point) {
        return strips(point, 0).map(strips -> strips.rectangles(leavesAlongY)).orElse(List.of(Rectangle.UNBOUNDED));
    }

    /** The same as strips along the leaves' travel, with each pair acting wider than it stands by the leaf gap. */
    public Optional<Strips> strips(ControlPoint point, double leafGapMm) {
        return Stream.concat(
                        layers(point).stream().map(layer -> layer.widened(leafGapMm)),
                        setUp.coneMm() > 0 ? Stream.of(Strips.circle(setUp.coneMm())) : Stream.empty())
                .reduce(Strips::and);
    }

    private List<Strips> layers(ControlPoint point) {
        List<Strips> layers = new ArrayList<>();
        int from = 0;
        for (double[] boundariesMm : List.of(leafBoundariesMm, setUp.secondLayerMm())) {
            int to = from + Math.max(0, boundariesMm.length - 1);
            if (to > from) {
                layers.add(new Strips(
                        boundariesMm,
                        Arrays.copyOfRange(point.leftMm(), from, to),
                        Arrays.copyOfRange(point.rightMm(), from, to)));
            }
            from = to;
        }
        return layers;
    }

    /** Beyond this nothing leaks through: the jaws, a cone's wall, or two layers of leaves together. */
    public Rectangle frame(ControlPoint point) {
        double radiusMm = setUp.coneMm() > 0 ? setUp.coneMm() / 2 : Double.POSITIVE_INFINITY;
        Rectangle frame = point.jaws().within(new Rectangle(-radiusMm, radiusMm, -radiusMm, radiusMm));
        if (setUp.secondLayerPairs() == 0) {
            return frame;
        }
        return frame.within(layers(point).stream()
                .flatMap(layer -> layer.rectangles(leavesAlongY).stream())
                .filter(gap -> !gap.isEmpty())
                .reduce(Rectangle::around)
                .map(open -> new Rectangle(
                        open.x1Mm() - LEAF_END_MM,
                        open.x2Mm() + LEAF_END_MM,
                        open.y1Mm() - LEAF_END_MM,
                        open.y2Mm() + LEAF_END_MM))
                .orElse(new Rectangle(0, 0, 0, 0)));
    }

    /** The extras, and all else that is unusual about it. */
    public List<String> particulars() {
        return Stream.concat(extras.stream(), setUp.describe().stream()).toList();
    }

    /** What leaves and jaws leave open together. */
    public List<Rectangle> opening(ControlPoint point) {
        return leafGaps(point).stream()
                .map(point.jaws()::within)
                .filter(open -> !open.isEmpty())
                .toList();
    }

    /** The least rectangle that holds all that is ever open. */
    public Optional<Rectangle> extent() {
        return points.stream().flatMap(point -> opening(point).stream()).reduce(Rectangle::around);
    }

    /** In one fraction, from a control point to the next. */
    public double muAfter(int point) {
        return point + 1 == points.size()
                ? 0
                : mu * (points.get(point + 1).share() - points.get(point).share());
    }

    /** How far the gantry turns from a control point to the next; positive if clockwise. */
    public double turnDeg(int point) {
        return point + 1 == points.size() ? 0 : points.get(point).turnDeg(points.get(point + 1));
    }

    /** From a control point to the next; 0 where the gantry stands still. */
    public double muPerDeg(int point) {
        return turnDeg(point) == 0 ? 0 : muAfter(point) / Math.abs(turnDeg(point));
    }

    public double mostMuPerDeg() {
        return IntStream.range(0, points.size())
                .mapToDouble(this::muPerDeg)
                .max()
                .orElse(0);
    }

    public double lastGantryDeg() {
        return points.get(points.size() - 1).gantryDeg();
    }

    /** The beam's direction with the gantry at this angle. */
    public BeamGeometry geometryAt(double gantryDeg) {
        return gantryDeg == geometry.angle().gantryDeg()
                ? geometry
                : geometry.at(new BeamAngle(gantryDeg, geometry.angle().couchDeg()), geometry.collimatorDeg());
    }

    TreatmentBeam unnamed() {
        return new TreatmentBeam(
                number, "", geometry, mu, fractions, extras, leafBoundariesMm, leavesAlongY, points, setUp);
    }

    private IntStream dosedSteps() {
        return IntStream.range(0, points.size() - 1)
                .filter(i -> points.get(i + 1).share() > points.get(i).share());
    }
}
