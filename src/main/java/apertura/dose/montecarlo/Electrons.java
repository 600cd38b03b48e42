package apertura.dose.montecarlo;

import java.util.function.DoubleUnaryOperator;

/**
 * How electrons slow down and scatter in water. Ranges and radiation yields are from NIST's ESTAR (Berger et al.). The scattering is
 * Rutherford's, with Molière's screening and Mott's factor 1 − β²·sin²(θ/2) for the electron's spin.
 */
final class Electrons {
    /** Against MeV, in g/cm². */
    private static final LogTable RANGE = new LogTable("""
        0.01 2.515e-4  0.02 8.566e-4  0.05 0.00432  0.1 0.01431  0.15 0.02817  0.2 0.04488  0.3 0.08421  0.4 0.1288
        0.5 0.1766  0.6 0.2265  0.8 0.3302  1 0.4367  1.25 0.5717  1.5 0.7075  2 0.9785  2.5 1.247  3 1.514  4 2.037
        5 2.55  6 3.052  8 4.03  10 4.975  12.5 6.117  15 7.219  20 9.32  25 11.3  35 14.96
        """);

    /** Against MeV, the share of its energy that an electron radiates before it stops. */
    private static final LogTable YIELD = new LogTable("""
        0.01 9.408e-5  0.1 5.842e-4  0.5 0.001976  1 0.003579  2 0.007085  5 0.01911  10 0.04072  20 0.08355  35 0.1418
        """);

    private static final float HIGHEST_MEV = 33;

    /** The tables are over the root of the energy or of the range, which makes them fine where they bend. */
    private static final int PER_ROOT = 64;

    private static final float[] RANGE_MM = table(HIGHEST_MEV, mev -> 10 * RANGE.at(mev));
    private static final float[] RADIATED_MEV = table(HIGHEST_MEV, mev -> mev * YIELD.at(mev));
    static final float LONGEST_MM = rangeMm(HIGHEST_MEV);
    private static final float[] ABSORBED_MEV = table(LONGEST_MM, mm -> energyMev(mm) * (1 - YIELD.at(energyMev(mm))));
    private static final float[] TURN = table(LONGEST_MM, mm -> {
        double stepMm = Math.min(mm, stepMm((float) mm));
        return -StrictMath.expm1(-stepMm * scatteringPerMm(energyMev(mm - stepMm / 2)));
    });

    private Electrons() {}

    private static float[] table(float most, DoubleUnaryOperator function) {
        float[] table = new float[(int) (Math.sqrt(most) * PER_ROOT) + 2];
        for (int row = 1; row < table.length; row++) {
            table[row] = (float) function.applyAsDouble((double) row * row / (PER_ROOT * PER_ROOT));
        }
        return table;
    }

    private static float read(float[] table, float value) {
        float place = (float) Math.sqrt(value) * PER_ROOT;
        int row = (int) place;
        return table[row] + (place - row) * (table[row + 1] - table[row]);
    }

    /** Of an electron that has this far to go. */
    static double energyMev(double rangeMm) {
        return RANGE.inverseAt(rangeMm / 10);
    }

    /** The inverse of the transport mean free path: the mean cosine of an electron's direction falls at this rate. */
    static double scatteringPerMm(double mev) {
        double mass = Photons.ELECTRON_MEV;
        double momentum2 = mev * (mev + 2 * mass);
        double beta2 = momentum2 / (momentum2 + mass * mass);
        double sum = 0;
        for (int z : new int[] {1, 1, 8}) {
            double screening = 1.7e-5
                    * StrictMath.cbrt(z * z)
                    * mass
                    * mass
                    / momentum2
                    * (1.13 + 3.76 * z * z / (137.0 * 137 * beta2));
            sum += z * (z + 1) * (StrictMath.log1p(1 / screening) - 1 / (1 + screening) - beta2);
        }
        return Photons.MOLECULES_PER_MM3
                * 2
                * Math.PI
                * Photons.ELECTRON_RADIUS_MM2
                * mass
                * mass
                / (momentum2 * beta2)
                * sum;
    }

    static float rangeMm(float mev) {
        return read(RANGE_MM, mev);
    }

    /** What an electron gives off as bremsstrahlung before it stops. */
    static float radiatedMev(float mev) {
        return read(RADIATED_MEV, mev);
    }

    /** What the water along its track absorbs of it. */
    static float absorbedMev(float mev) {
        return mev - radiatedMev(mev);
    }

    /** The same for an electron that has this far to go. */
    static float absorbedOverMev(float rangeMm) {
        return read(ABSORBED_MEV, rangeMm);
    }

    /** The path over which the scattering is gathered into one turn. */
    static float stepMm(float rangeMm) {
        float mm = rangeMm / 4 + 0.1f;
        return mm < 2 ? mm : 2;
    }

    /** The mean of 1 − cos θ for that turn. */
    static float meanTurn(float rangeMm) {
        return read(TURN, rangeMm);
    }
}
