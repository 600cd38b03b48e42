package apertura.model;

/** What binds a machine only while its gantry turns with the beam on. */
public record ArcLimits(double gantryAccelerationDegPerS2, double minMuPerDeg, double maxMuPerDeg) {
    public static final ArcLimits TYPICAL = new ArcLimits(2, 0, 20);

    public ArcLimits {
        Bounds.positive(gantryAccelerationDegPerS2, "gantryAccelerationDegPerS2");
        Bounds.notNegative(minMuPerDeg, "minMuPerDeg");
        Bounds.positive(maxMuPerDeg, "maxMuPerDeg");
        if (minMuPerDeg > maxMuPerDeg) {
            throw new BadInputException("minMuPerDeg cannot be more than maxMuPerDeg");
        }
    }
}
