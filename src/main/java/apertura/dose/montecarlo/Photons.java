package apertura.dose.montecarlo;

/**
 * How photons interact in water, as tables over the energy. Compton scattering is Klein and Nishina's, on free electrons. The photoelectric
 * effect and pair production are from NIST's XCOM (Berger et al.). Rayleigh scattering is left out, since it hardly turns a photon.
 */
final class Photons {
    static final float ELECTRON_MEV = 0.511f;
    static final double ELECTRON_RADIUS_MM2 = 7.941e-24;
    static final double MOLECULES_PER_MM3 = 3.343e19;

    /** No photon is followed below this energy, at which it travels 2 mm. */
    static final float LEAST_MEV = 0.01f;

    /** Against MeV, in cm²/g. */
    private static final LogTable PHOTOELECTRIC = new LogTable("""
        0.01 4.944  0.015 1.369  0.02 0.5439  0.03 0.1458  0.04 0.0568  0.05 0.02725  0.06 0.01493  0.08 0.00577
        0.1 0.002763  0.15 7.308e-4  0.2 2.887e-4  0.3 8.16e-5  0.5 1.883e-5  1 3.681e-6  3 5.937e-7  25 5.186e-8
        """);

    /** In the fields of nuclei and electrons together. */
    private static final LogTable PAIR = new LogTable("""
        1.1 1.031e-6  1.25 1.777e-5  1.5 9.82e-5  1.75 2.293e-4  2 3.909e-4  2.5 7.526e-4  3 0.00113  3.5 0.001505
        4 0.001867  5 0.002541  6 0.003156  7 0.003709  8 0.004211  10 0.00509  12 0.005828  15 0.006755
        20 0.007974  25 0.008929
        """);

    private static final double PAIR_FROM_MEV = 1.1;

    /** A row is named by a float's leading bits, which makes 128 rows for each doubling of the energy. */
    private static final int ROW_SHIFT = 16;

    private static final int FIRST = Float.floatToRawIntBits(LEAST_MEV / 2) >> ROW_SHIFT;
    private static final int ROWS = (Float.floatToRawIntBits(32) >> ROW_SHIFT) - FIRST;
    private static final float[] ATTENUATION = new float[ROWS];
    private static final float[] ABSORPTION = new float[ROWS];
    private static final float[] COMPTON_SHARE = new float[ROWS];
    private static final float[] PAIR_SHARE = new float[ROWS];

    static {
        for (int row = 0; row < ROWS; row++) {
            double mev = Float.intBitsToFloat(((FIRST + row) << ROW_SHIFT) + (1 << (ROW_SHIFT - 1)));
            double photoelectric = PHOTOELECTRIC.at(mev) / 10;
            double pair = mev < PAIR_FROM_MEV ? 0 : PAIR.at(mev) / 10;
            double compton = 0;
            double absorbed = photoelectric * Electrons.absorbedMev((float) mev)
                    + 2 * pair * Electrons.absorbedMev((float) Math.max(0, mev / 2 - ELECTRON_MEV));
            double k = mev / ELECTRON_MEV;
            int parts = 64;
            double span = StrictMath.log1p(2 * k);
            double ratio = StrictMath.exp(-span / parts);
            // The midpoint rule, over the logarithm of the share of its energy that the photon keeps.
            double kept = Math.sqrt(ratio);
            for (int part = 0; part < parts; part++, kept *= ratio) {
                double versine = (1 / kept - 1) / k;
                double perMm = 10
                        * MOLECULES_PER_MM3
                        * Math.PI
                        * ELECTRON_RADIUS_MM2
                        / k
                        * (1 / kept + kept - versine * (2 - versine))
                        * kept
                        * span
                        / parts;
                compton += perMm;
                absorbed += perMm * Electrons.absorbedMev((float) (mev * (1 - kept)));
            }
            double all = compton + photoelectric + pair;
            ATTENUATION[row] = (float) all;
            ABSORPTION[row] = (float) (absorbed / mev);
            COMPTON_SHARE[row] = (float) (compton / all);
            PAIR_SHARE[row] = (float) (pair / all);
        }
    }

    private Photons() {}

    private static int row(float mev) {
        return (Float.floatToRawIntBits(mev) >> ROW_SHIFT) - FIRST;
    }

    static float attenuationPerMm(float mev) {
        return ATTENUATION[row(mev)];
    }

    /** The share of a beam's energy that a mm of water absorbs. */
    static float absorptionPerMm(float mev) {
        return ABSORPTION[row(mev)];
    }

    static float comptonShare(float mev) {
        return COMPTON_SHARE[row(mev)];
    }

    static float pairShare(float mev) {
        return PAIR_SHARE[row(mev)];
    }
}
