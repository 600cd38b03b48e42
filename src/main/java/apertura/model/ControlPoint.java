package apertura.model;

import java.util.stream.IntStream;

/**
 * The machine at one moment of a clinic's beam. Positions are at the isocentre plane.
 *
 * @param share of the beam's monitor units that has been given, from 0 to 1
 * @param jawsMm x1, x2, y1, y2; infinite where the machine has no such jaws
 * @param leavesMm the whole negative bank, then the positive one; empty without leaves
 */
public record ControlPoint(double share, double gantryDeg, double[] jawsMm, double[] leavesMm) {
    private static final double STILL = 0.01;

    /** The machine this share of the way to the next point. */
    public ControlPoint towards(ControlPoint next, double way) {
        return new ControlPoint(
                share + way * (next.share - share),
                gantryDeg + way * Math.IEEEremainder(next.gantryDeg - gantryDeg, 360),
                between(jawsMm, next.jawsMm, way),
                between(leavesMm, next.leavesMm, way));
    }

    private static double[] between(double[] from, double[] to, double way) {
        return IntStream.range(0, from.length)
                .mapToDouble(i -> Double.isFinite(to[i] - from[i]) ? from[i] + way * (to[i] - from[i]) : from[i])
                .toArray();
    }

    boolean turnsTo(ControlPoint next) {
        return Math.abs(Math.IEEEremainder(next.gantryDeg - gantryDeg, 360)) > STILL;
    }

    boolean movesTo(ControlPoint next) {
        return differ(jawsMm, next.jawsMm) || differ(leavesMm, next.leavesMm);
    }

    private static boolean differ(double[] these, double[] those) {
        return IntStream.range(0, these.length).anyMatch(i -> Math.abs(these[i] - those[i]) > STILL);
    }
}
