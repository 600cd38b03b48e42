package apertura.model;

/** A rectangle in the collimator's axes, at the isocentre plane. A side that nothing bounds lies at infinity. */
public record Rectangle(double x1Mm, double x2Mm, double y1Mm, double y2Mm) {
    public static final Rectangle UNBOUNDED = new Rectangle(
            Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);

    /** From x1, x2, y1 and y2. */
    public static Rectangle of(double[] sidesMm) {
        return new Rectangle(sidesMm[0], sidesMm[1], sidesMm[2], sidesMm[3]);
    }

    public double[] sidesMm() {
        return new double[] {x1Mm, x2Mm, y1Mm, y2Mm};
    }

    /** Whether a leaf pair with this centre lies between its lower and upper sides. */
    public boolean spans(double yMm) {
        return yMm > y1Mm && yMm < y2Mm;
    }

    public boolean isEmpty() {
        return !(x1Mm < x2Mm && y1Mm < y2Mm);
    }

    /** The least rectangle that holds both. */
    public Rectangle around(Rectangle other) {
        return new Rectangle(
                Math.min(x1Mm, other.x1Mm),
                Math.max(x2Mm, other.x2Mm),
                Math.min(y1Mm, other.y1Mm),
                Math.max(y2Mm, other.y2Mm));
    }

    /** What both hold, which may be empty. */
    public Rectangle within(Rectangle other) {
        return new Rectangle(
                Math.max(x1Mm, other.x1Mm),
                Math.min(x2Mm, other.x2Mm),
                Math.max(y1Mm, other.y1Mm),
                Math.min(y2Mm, other.y2Mm));
    }

    /** How far its farthest side lies from the axis. */
    public double reachMm() {
        return Math.max(Math.max(-x1Mm, x2Mm), Math.max(-y1Mm, y2Mm));
    }
}
