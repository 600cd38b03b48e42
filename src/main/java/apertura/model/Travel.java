package apertura.model;

/**
 * The limits of a head's jaws, carriages and moving leaves. Planners keep to them. A plan that does not is still exported,
 * with a warning, since plans were made before machines stated them.
 *
 * @param xJawOvertravelMm how far an X jaw reaches past the central axis
 * @param fixedCarriages the carriages stand still within a beam, so a bank's spread is counted over all its control points
 * @param minMovingGapMm the least opening of a pair that moves while the beam is on
 */
public record Travel(double xJawOvertravelMm, double yJawOvertravelMm, boolean fixedCarriages, double minMovingGapMm) {
    public static final Travel FREE = new Travel(Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY, false, 0);

    public Travel {
        Bounds.notNegative(xJawOvertravelMm, "xJawOvertravelMm");
        Bounds.notNegative(yJawOvertravelMm, "yJawOvertravelMm");
        Bounds.notNegative(minMovingGapMm, "minMovingGapMm");
    }

    /** The tightest that the jaws can close round an opening. */
    public Rectangle jawsAround(Rectangle open) {
        return open.around(new Rectangle(xJawOvertravelMm, -xJawOvertravelMm, yJawOvertravelMm, -yJawOvertravelMm));
    }
}
