package apertura.dose.montecarlo;

import apertura.model.BeamModel;
import apertura.model.MachineBeam;
import apertura.model.PhotonSource;
import java.util.Objects;

/** One of a machine's beams, made ready for drawing photons. */
final class Head {
    final PhotonSource source;
    final Spectrum spectrum;
    final double leafTransmission;

    /** The photons for a monitor unit through a mm², on the scale at which a MeV in a mm³ of water is a Gy. */
    final double photonsPerMuMm2;

    /** By the distance from the axis in mm. */
    final float[] profile;

    private final float[] softening;

    Head(MachineBeam beam) {
        source = Objects.requireNonNull(beam.source(), "the beam has no source for the Monte Carlo");
        BeamModel model = beam.model();
        spectrum = new Spectrum(source.spectrum());
        leafTransmission = beam.leafTransmission();
        photonsPerMuMm2 = beam.gyPerMu() / source.referenceDosePerMm() / spectrum.meanMev;
        profile = new float[(int) source.profile().lastX() + 1];
        softening = new float[profile.length];
        for (int mm = 0; mm < profile.length; mm++) {
            profile[mm] = (float) source.profile().at(mm);
            softening[mm] = model.unflattened() ? 1 : (float) Spectrum.softening(mm / model.sadMm());
        }
    }

    float softening(float radiusMm) {
        return softening[Math.min(softening.length - 1, (int) radiusMm)];
    }
}
