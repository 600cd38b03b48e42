package apertura.delivery;

import apertura.model.Beamlet;

/**
 * The collimator standing still for some monitor units. A rectangle is x1, x2, y1, y2 at the isocentre plane, in mm.
 *
 * @param jawsMm one rectangle, which may be infinite
 * @param gapsMm a rectangle for each leaf pair, one after the other, as the beam sees it: with the leaf gap
 */
public record Exposure(double mu, double[] jawsMm, double[] gapsMm, Leaves leaves) {
    /** The way that the leaves travel; none where the gaps are not between leaves. */
    public enum Leaves {
        NONE,
        ALONG_X,
        ALONG_Y
    }

    /** A field that only the jaws shape. */
    public static Exposure ofJaws(double mu, double... jawsMm) {
        return new Exposure(mu, jawsMm, jawsMm, Leaves.NONE);
    }

    /** One beamlet, as if jaws framed it. */
    public static Exposure ofBeamlet(double mu, Beamlet cell) {
        return ofJaws(
                mu, cell.leftMm(), cell.rightMm(), cell.yMm() - cell.heightMm() / 2, cell.yMm() + cell.heightMm() / 2);
    }

    /** Leaf pair i lies between boundaries i and i + 1. A closed pair still leaks by the gap, unless a jaw hides it. */
    public static Exposure ofLeaves(
            double mu, double[] jawsMm, double[] boundariesMm, double[] leftMm, double[] rightMm, double gapMm) {
        double[] gaps = new double[4 * leftMm.length];
        for (int pair = 0; pair < leftMm.length; pair++) {
            gaps[4 * pair] = leftMm[pair] - gapMm / 2;
            gaps[4 * pair + 1] = rightMm[pair] + gapMm / 2;
            gaps[4 * pair + 2] = boundariesMm[pair];
            gaps[4 * pair + 3] = boundariesMm[pair + 1];
        }
        return new Exposure(mu, jawsMm, gaps, Leaves.ALONG_X);
    }

    /** With each leaf of the pairs that are open by more than {@code closedMm} this much further out, and X jaws that make room. */
    public Exposure widened(double mm, double closedMm) {
        double[] gaps = gapsMm.clone();
        for (int at = 0; at < gaps.length; at += 4) {
            double by = gaps[at + 1] - gaps[at] > closedMm + Beamlet.TOLERANCE_MM
                    ? Math.max(mm, (closedMm + gaps[at] - gaps[at + 1]) / 2)
                    : 0;
            gaps[at] -= by;
            gaps[at + 1] += by;
        }
        double room = Math.max(0, mm);
        return new Exposure(mu, new double[] {jawsMm[0] - room, jawsMm[1] + room, jawsMm[2], jawsMm[3]}, gaps, leaves);
    }
}
