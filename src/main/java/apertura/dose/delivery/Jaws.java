package apertura.dose.delivery;

/** The rectangle that the jaws leave open, at the isocentre plane. Without X jaws, x is the leaves' own extent. */
public record Jaws(double x1Mm, double x2Mm, double y1Mm, double y2Mm) {
    /** Whether a leaf pair with this centre lies between the Y jaws. */
    public boolean spans(double yMm) {
        return yMm > y1Mm && yMm < y2Mm;
    }

    /** The least rectangle that holds both. */
    public Jaws around(Jaws other) {
        return new Jaws(
                Math.min(x1Mm, other.x1Mm),
                Math.max(x2Mm, other.x2Mm),
                Math.min(y1Mm, other.y1Mm),
                Math.max(y2Mm, other.y2Mm));
    }
}
