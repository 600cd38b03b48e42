package apertura.planning.auto;

import java.math.BigDecimal;
import java.math.MathContext;

/** Φ as a number of angles. The rule is in no paper: it is a rough fit to what the published methods open. */
final class AngleBudget {
    private static final double ANGLES_AT_ONE = 18;
    private static final double ANGLE_EXPONENT = 0.3;

    private AngleBudget() {}

    static int angles(double phi) {
        return (int) Math.max(2, Math.round(ANGLES_AT_ONE * StrictMath.pow(phi, ANGLE_EXPONENT)));
    }

    static double phiFor(int angles) {
        double exact = StrictMath.pow(angles / ANGLES_AT_ONE, 1 / ANGLE_EXPONENT);
        return Math.min(1, BigDecimal.valueOf(exact).round(new MathContext(2)).doubleValue());
    }
}
