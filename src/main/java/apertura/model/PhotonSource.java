package apertura.model;

import java.util.List;

/**
 * A beam as the Monte Carlo draws it. docs/dose-engine.md has the model.
 * @param spectrum on the axis
 * @param profile the fluence against the distance from the axis in mm; the field ends at its last knot
 * @param sigmaMm the blur of the source at the isocentre plane
 * @param headScatter the photons that the head scatters; the rest come straight from the source
 * @param electrons their amount is relative to the dose at the reference point
 * @param referenceDosePerMm the energy that a mm³ absorbs at the reference point, over the energy that passes a mm² of the open field
 */
public record PhotonSource(
        Spectrum spectrum,
        Curve profile,
        double sigmaMm,
        List<HeadScatter> headScatter,
        BeamModel.Electrons electrons,
        double referenceDosePerMm) {

    public PhotonSource {
        headScatter = List.copyOf(headScatter);

        Bounds.within(profile.lastX(), 75, 500, "the profile's last radius");
        Bounds.positive(profile.at(0), "the profile on the axis");
        Bounds.within(sigmaMm, 0.1, 10, "the source's sigmaMm");
        Bounds.within(headScatter.stream().mapToDouble(HeadScatter::share).sum(), 0, 0.6, "the head's whole share");
        Bounds.within(electrons.amount(), 0, 20, "the electrons' amount");
        Bounds.within(referenceDosePerMm, 5e-4, 1e-2, "referenceDosePerMm");
    }

    /**
     * Bremsstrahlung that falls to nothing at the energy of the machine's electrons, is hardened by Compton scattering in the target and the filter,
     * and loses its softest photons to the photoelectric effect.
     */
    public record Spectrum(double endMev, double fall, double hardening) {
        public static final double LOWEST_MEV = 0.08;
        public static final double HIGHEST_MEV = 25;
        private static final double CUT_MEV = 0.15;

        public Spectrum {
            Bounds.within(endMev, 1, HIGHEST_MEV, "the spectrum's endMev");
            Bounds.within(fall, 0.1, 10, "the spectrum's fall");
            Bounds.within(hardening, 0, 20, "the spectrum's hardening");
        }

        /** The energy fluence for each MeV, on a scale of its own. */
        public double at(double mev) {
            return mev >= endMev
                    ? 0
                    : StrictMath.pow(1 - mev / endMev, fall)
                            * StrictMath.exp(-hardening / Math.sqrt(mev) - CUT_MEV * CUT_MEV / (mev * mev));
        }
    }

    /** A share of the photons, and its blur at the isocentre plane. */
    public record HeadScatter(double share, double sigmaMm) {
        public HeadScatter {
            Bounds.within(share, 0, 0.6, "the head scatter's share");
            Bounds.within(sigmaMm, 1, 500, "the head scatter's sigmaMm");
        }
    }

    /** The share of the photons that the head does not scatter. */
    public double directShare() {
        return 1 - headScatter.stream().mapToDouble(HeadScatter::share).sum();
    }
}
