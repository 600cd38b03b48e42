package apertura.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/**
 * A treatment beam of a plan that another system made.
 *
 * @param geometry at the first control point
 * @param mu for one fraction; NaN if the plan does not say
 * @param fractions of its fraction group; 0 if the plan does not say
 * @param extras what else shapes its dose, such as "wedge", "bolus" or "electron"
 * @param leafBoundariesMm one more than there are leaf pairs, or empty
 * @param leavesAlongY the leaves travel along the collimator's y, not its x
 */
public record ClinicBeam(
        int number,
        String name,
        BeamGeometry geometry,
        double mu,
        int fractions,
        List<String> extras,
        double[] leafBoundariesMm,
        boolean leavesAlongY,
        List<ControlPoint> points) {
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

    /** An open rectangle in the collimator's axes. */
    public record Gap(double x1Mm, double x2Mm, double y1Mm, double y2Mm) {}

    public ClinicBeam {
        extras = List.copyOf(extras);
        points = List.copyOf(points);
        int positions = 2 * Math.max(0, leafBoundariesMm.length - 1);
        if (points.isEmpty()) {
            throw new BadInputException("the beam has no control points");
        }
        for (ControlPoint point : points) {
            if (point.leavesMm().length != positions || point.jawsMm().length != 4) {
                throw new BadInputException("a control point has " + point.leavesMm().length + " leaf positions for "
                        + positions / 2 + " leaf pairs");
            }
        }
    }

    public int leafPairs() {
        return Math.max(0, leafBoundariesMm.length - 1);
    }

    public Technique technique() {
        if (dosedSteps().anyMatch(i -> points.get(i).turnsTo(points.get(i + 1)))) {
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

    /** What leaves and jaws leave open together. */
    public List<Gap> opening(ControlPoint point) {
        double[] jaws = point.jawsMm();
        int pairs = leafPairs();
        List<Gap> gaps = new ArrayList<>();
        if (pairs == 0) {
            gaps.add(new Gap(jaws[0], jaws[1], jaws[2], jaws[3]));
        }
        for (int pair = 0; pair < pairs; pair++) {
            double[] along = {point.leavesMm()[pair], point.leavesMm()[pairs + pair]};
            double[] across = {leafBoundariesMm[pair], leafBoundariesMm[pair + 1]};
            double[] x = leavesAlongY ? across : along;
            double[] y = leavesAlongY ? along : across;
            gaps.add(new Gap(
                    Math.max(x[0], jaws[0]),
                    Math.min(x[1], jaws[1]),
                    Math.max(y[0], jaws[2]),
                    Math.min(y[1], jaws[3])));
        }
        gaps.removeIf(gap -> !(gap.x1Mm < gap.x2Mm && gap.y1Mm < gap.y2Mm));
        return gaps;
    }

    private IntStream dosedSteps() {
        return IntStream.range(0, points.size() - 1)
                .filter(i -> points.get(i + 1).share() > points.get(i).share());
    }
}
