package apertura.model;

/**
 * What names a beam within a case.
 *
 * @param occurrence which of the case's beams at these angles, counting from 1; 0 for any, as where there is only one
 */
public record BeamAngle(double gantryDeg, double couchDeg, int occurrence) {
    private static final double TOLERANCE_DEG = 1e-3;

    public BeamAngle {
        if (!Double.isFinite(gantryDeg) || !Double.isFinite(couchDeg)) {
            throw new BadInputException("a gantry or couch angle is not a finite number");
        }
        if (occurrence < 0) {
            throw new BadInputException("a beam's occurrence counts from 1, and cannot be " + occurrence);
        }
    }

    public BeamAngle(double gantryDeg, double couchDeg) {
        this(gantryDeg, couchDeg, 0);
    }

    /** Whether both can name the same beam. */
    public boolean matches(BeamAngle other) {
        return sameDirection(other) && (occurrence == other.occurrence || occurrence == 0 || other.occurrence == 0);
    }

    /** Whole turns and single-precision rounding aside. */
    public boolean sameDirection(BeamAngle other) {
        return isWholeTurns(gantryDeg - other.gantryDeg) && isWholeTurns(couchDeg - other.couchDeg);
    }

    /** What follows the angles wherever they are shown: " #2", or nothing. */
    public String suffix() {
        return occurrence == 0 ? "" : " #" + occurrence;
    }

    private static boolean isWholeTurns(double degrees) {
        return Math.abs(degrees - 360 * Math.rint(degrees / 360)) < TOLERANCE_DEG;
    }

    /** The angle between the two beam axes, from 0 to 180. */
    public double degreesTo(BeamAngle other) {
        double a = Math.toRadians(gantryDeg);
        double b = Math.toRadians(other.gantryDeg);
        double cosine = Math.cos(a) * Math.cos(b)
                + Math.sin(a) * Math.sin(b) * Math.cos(Math.toRadians(couchDeg - other.couchDeg));
        return Math.toDegrees(Math.acos(Math.max(-1, Math.min(1, cosine))));
    }

    @Override
    public String toString() {
        return "gantry " + Decimals.plain(gantryDeg) + (couchDeg == 0 ? "" : ", couch " + Decimals.plain(couchDeg))
                + suffix();
    }
}
