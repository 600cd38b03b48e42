package apertura.model;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The apertures delivered from one angle, in order.
 *
 * @param geometry of a beam that the dose engine computes; null for one of the case's own
 */
public record PlanBeam(
        BeamAngle angle, List<Aperture> apertures, @Nullable BeamGeometry geometry) {
    public PlanBeam {
        apertures = List.copyOf(apertures);
    }

    public PlanBeam(BeamAngle angle, List<Aperture> apertures) {
        this(angle, apertures, null);
    }

    /** A beam that the dose engine computes. */
    public PlanBeam(BeamGeometry geometry, List<Aperture> apertures) {
        this(geometry.angle(), apertures, geometry);
    }

    public PlanBeam with(List<Aperture> others) {
        return new PlanBeam(angle, others, geometry);
    }

    public BeamGeometry geometryIn(Case patientCase) {
        return geometry != null ? geometry : patientCase.beam(angle).geometry();
    }

    public double weight() {
        return apertures.stream().mapToDouble(Aperture::weight).sum();
    }
}
