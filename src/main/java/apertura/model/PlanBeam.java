package apertura.model;

import java.util.List;

/** The apertures delivered from one angle, in order. */
public record PlanBeam(BeamAngle angle, List<Aperture> apertures) {
    public PlanBeam {
        apertures = List.copyOf(apertures);
    }

    public double weight() {
        return apertures.stream().mapToDouble(Aperture::weight).sum();
    }
}
