package apertura.model;

import java.util.List;

/**
 * A photon beam as a pencil of four Gaussians. docs/dose-engine.md has the equations.
 *
 * @param name says whose beam it is, wherever its dose is shown
 * @param components from the narrowest to the widest
 * @param profile the fluence against the distance from the axis in mm; the field ends at its last knot
 */
public record BeamModel(
        String name,
        double energyMv,
        boolean unflattened,
        double sadMm,
        List<Component> components,
        Depth depth,
        Electrons electrons,
        Source source,
        Curve profile) {
    public static final int COMPONENTS = 4;

    /** Fitted to the open measurements of an Elekta Synergy, © 2018 e0404 @ DKFZ, under the MIT licence in assets/licences. */
    public static final BeamModel SYNERGY_6MV = new BeamModel(
            "Synergy 6 MV",
            6,
            false,
            1000,
            List.of(
                    new Component(1.148, 0.7, 0.278),
                    new Component(0.185, 6.38, 0.109),
                    new Component(0.257, 18.6, 0.0156),
                    new Component(3.24, 77.3, 0.001)),
            new Depth(0.004795, 0.000213, 1.18),
            new Electrons(0.357, 9.74, 90.6),
            new Source(2, 0.05, 35),
            Curve.of(
                    0, 1, 20, 1.017, 40, 1.037, 70, 1.049, 100, 1.081, 130, 1.093, 160, 1.109, 190, 1.118, 210, 1.123,
                    230, 1.058, 245, 0.865, 255, 0));

    public BeamModel {
        components = List.copyOf(components);
        Bounds.positive(energyMv, "the beam's energyMv");
        Bounds.within(sadMm, 500, 2000, "sadMm");
        if (components.size() != COMPONENTS) {
            throw new BadInputException("a beam model has " + COMPONENTS + " components, not " + components.size());
        }
        Bounds.within(profile.lastX(), 75, 500, "the profile's last radius");
        Bounds.positive(profile.at(0), "the profile on the axis");
    }

    /** One Gaussian: its width in water, and how fast it builds up with depth. */
    public record Component(double amount, double sigmaMm, double buildUpPerMm) {
        public Component {
            Bounds.within(amount, 1e-9, 1e6, "a component's amount");
            Bounds.within(sigmaMm, 0.1, 300, "a component's sigmaMm");
            Bounds.within(buildUpPerMm, 1e-6, 10, "a component's buildUpPerMm");
        }
    }

    /** How the photons thin out. The offset is how much of the build-up is already done at the surface. */
    public record Depth(double attenuationPerMm, double hardeningPerMm, double offsetMm) {
        public Depth {
            Bounds.within(attenuationPerMm, 1e-4, 0.05, "attenuationPerMm");
            Bounds.within(hardeningPerMm, 0, 0.05, "hardeningPerMm");
            Bounds.within(offsetMm, 0, 100, "offsetMm");
        }
    }

    /** The electrons that come from the treatment head. */
    public record Electrons(double amount, double rangeMm, double sigmaMm) {
        public Electrons {
            Bounds.within(amount, 0, 1e6, "the electrons' amount");
            Bounds.within(rangeMm, 0.1, 200, "the electrons' rangeMm");
            Bounds.within(sigmaMm, 5, 500, "the electrons' sigmaMm");
        }
    }

    /** The blur of the source at the isocentre plane, and the share and the blur of what the head scatters. */
    public record Source(double sigmaMm, double headShare, double headSigmaMm) {
        public Source {
            Bounds.within(sigmaMm, 1, 10, "the source's sigmaMm");
            Bounds.within(headShare, 0, 0.5, "headShare");
            Bounds.within(headSigmaMm, 10, 300, "headSigmaMm");
        }
    }
}
