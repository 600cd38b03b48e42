package apertura.dose.montecarlo;

import apertura.model.PhotonSource;

/**
 * Draws the energies of a beam's photons. Those that are likelier to interact, and give their electrons more, are drawn more often and weigh less.
 * The mean weight is 1.
 */
final class Spectrum {
    private static final int QUANTILES = 1024;
    private static final int PARTS = 4096;

    /** Beyond this angle from the axis, a beam gets no softer. */
    private static final double WIDEST_DEG = 14.5;

    /** Attenuation falls about as the energy to this power. */
    private static final double ATTENUATION_POWER = -0.48;

    private final float[] mev = new float[QUANTILES];
    private final float[] weights = new float[QUANTILES];

    /** Of the beam's photons. */
    final double meanMev;

    Spectrum(PhotonSource.Spectrum energyFluence) {
        double from = PhotonSource.Spectrum.LOWEST_MEV;
        double width = (energyFluence.endMev() - from) / PARTS;
        double[] drawn = new double[PARTS + 1];
        for (int part = 0; part < PARTS; part++) {
            double at = from + (part + 0.5) * width;
            drawn[part + 1] = drawn[part] + energyFluence.at(at) / at * importance((float) at);
        }
        double photons = 0;
        double energy = 0;
        for (int i = 0, part = 0; i < QUANTILES; i++) {
            double share = (i + 0.5) / QUANTILES * drawn[PARTS];
            while (drawn[part + 1] < share) {
                part++;
            }
            mev[i] = (float) (from + width * (part + (share - drawn[part]) / (drawn[part + 1] - drawn[part])));
            weights[i] = (float) (1 / importance(mev[i]));
            photons += weights[i];
            energy += weights[i] * mev[i];
        }
        for (int i = 0; i < QUANTILES; i++) {
            weights[i] *= (float) (QUANTILES / photons);
        }
        meanMev = energy / photons;
    }

    private static double importance(float mev) {
        return Photons.attenuationPerMm(mev) * mev;
    }

    /**
     * What a flattened beam's energies are multiplied by at this angle from the axis. The attenuation grows there as in Tailor et al., "A generic
     * off-axis energy correction for linac photon beam dosimetry".
     */
    static double softening(double tangent) {
        double degrees = Math.min(WIDEST_DEG, Math.toDegrees(StrictMath.atan(tangent)));
        return StrictMath.pow(
                1 + degrees * (0.00181 + degrees * (0.00202 - 0.0000942 * degrees)), 1 / ATTENUATION_POWER);
    }

    /** Fills in one photon from each equal part of the spectrum. Softened photons weigh more, so that they leave the same kerma. */
    void draw(float phase, float softening, float[] energies, float[] photonWeights) {
        for (int photon = 0; photon < energies.length; photon++) {
            int i = Math.min(QUANTILES - 1, (int) ((photon + phase) / energies.length * QUANTILES));
            energies[photon] = Math.max(Photons.LEAST_MEV, softening * mev[i]);
            photonWeights[photon] = weights[i]
                    * mev[i]
                    * Photons.absorptionPerMm(mev[i])
                    / (energies[photon] * Photons.absorptionPerMm(energies[photon]));
        }
    }
}
