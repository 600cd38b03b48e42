package apertura.model;

/** Gantry and couch angle, which together name a beam within a case. */
public record BeamAngle(double gantryDeg, double couchDeg) {
    private static final double TOLERANCE_DEG = 1e-3;

    public BeamAngle {
        if (!Double.isFinite(gantryDeg) || !Double.isFinite(couchDeg)) {
            throw new BadInputException("a gantry or couch angle is not a finite number");
        }
    }

    /** The same direction, whole turns and single-precision rounding aside. */
    public boolean matches(BeamAngle other) {
        return isWholeTurns(gantryDeg - other.gantryDeg) && isWholeTurns(couchDeg - other.couchDeg);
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
        return "gantry " + Decimals.plain(gantryDeg) + (couchDeg == 0 ? "" : ", couch " + Decimals.plain(couchDeg));
    }
}
