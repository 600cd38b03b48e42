package apertura.model;

import java.util.Arrays;

/**
 * The machine at one moment of a beam. Positions are at the isocentre plane.
 *
 * @param share of the beam's monitor units that has been given, from 0 to 1
 * @param leftMm the tip of each leaf of the negative bank, and {@code rightMm} of the positive one; empty without leaves
 */
public record ControlPoint(double share, double gantryDeg, Rectangle jaws, double[] leftMm, double[] rightMm) {
    /** A smaller change of a position or an angle is rounding, and no movement. */
    private static final double STILL = 0.01;

    /** The same jaws and leaves at another moment. */
    public ControlPoint at(double otherShare, double otherGantryDeg) {
        return new ControlPoint(otherShare, otherGantryDeg, jaws, leftMm, rightMm);
    }

    public boolean isOpen(int pair) {
        return rightMm[pair] > leftMm[pair];
    }

    /** The machine this share of the way to the next point. */
    public ControlPoint towards(ControlPoint next, double way) {
        return new ControlPoint(
                share + way * (next.share - share),
                gantryDeg + way * turnDeg(next),
                Rectangle.of(between(jaws.sidesMm(), next.jaws.sidesMm(), way)),
                between(leftMm, next.leftMm, way),
                between(rightMm, next.rightMm, way));
    }

    static double[] between(double[] from, double[] to, double way) {
        double[] at = new double[from.length];
        Arrays.setAll(at, i -> Double.isFinite(to[i] - from[i]) ? from[i] + way * (to[i] - from[i]) : from[i]);
        return at;
    }

    /** How far the gantry turns to the next point; positive if clockwise. */
    public double turnDeg(ControlPoint next) {
        return Math.IEEEremainder(next.gantryDeg - gantryDeg, 360);
    }

    /** The longest way that a leaf has to the next point. Leaves move together, so it sets the time. */
    public double leafMoveMm(ControlPoint next) {
        return Math.max(longestMm(leftMm, next.leftMm), longestMm(rightMm, next.rightMm));
    }

    /** The same for leaves and jaws. */
    public double moveMm(ControlPoint next) {
        return Math.max(leafMoveMm(next), longestMm(jaws.sidesMm(), next.jaws.sidesMm()));
    }

    private static double longestMm(double[] from, double[] to) {
        double longest = 0;
        for (int i = 0; i < from.length; i++) {
            double mm = Math.abs(to[i] - from[i]);
            longest = Double.isFinite(mm) ? Math.max(longest, mm) : longest;
        }
        return longest;
    }

    boolean turnsTo(ControlPoint next) {
        return Math.abs(turnDeg(next)) > STILL;
    }

    boolean movesTo(ControlPoint next) {
        return moveMm(next) > STILL;
    }
}
