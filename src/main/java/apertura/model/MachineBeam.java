package apertura.model;

import org.jspecify.annotations.Nullable;

/**
 * One of a machine's beams, as the dose engines know it.
 *
 * @param model the pencil beam's
 * @param source the Monte Carlo's; null for a shipped beam, and for one that was commissioned for the pencil beam alone
 * @param gyPerMu in water, 100 mm deep at the isocentre of a 100 mm square field
 * @param leafTransmission the share of the beam that passes through a leaf
 * @param leafGapMm how much wider than its stated opening a leaf pair acts, because of the leaves' round ends
 */
public record MachineBeam(
        BeamModel model, @Nullable PhotonSource source, double gyPerMu, double leafTransmission, double leafGapMm) {
    public MachineBeam {
        Bounds.within(gyPerMu, 0.002, 0.05, "gyPerMu");
        Bounds.within(leafTransmission, 0, 0.2, "leafTransmission");
        Bounds.within(leafGapMm, 0, 5, "leafGapMm");
    }

    public BeamQuality quality() {
        return new BeamQuality(model.energyMv(), model.unflattened());
    }

    public BeamGeometry geometry(BeamAngle angle, double collimatorDeg, Vec3 isocenterMm) {
        return new BeamGeometry(
                angle, collimatorDeg, model.sadMm(), isocenterMm, model.energyMv(), model.unflattened());
    }

    /** Refuses a field whose source is not as far from the isocentre as the model's. */
    public void requireFits(BeamGeometry geometry) {
        if (Math.abs(geometry.sadMm() - model.sadMm()) > 1) {
            throw new BadInputException("the beam at " + geometry.angle() + " has its source "
                    + Decimals.plain(geometry.sadMm()) + " mm from the isocentre, but the beam model has "
                    + Decimals.plain(model.sadMm()) + " mm; commission a model for that machine");
        }
    }

    public MachineBeam withLeaves(double transmission, double gapMm) {
        return new MachineBeam(model, source, gyPerMu, transmission, gapMm);
    }

    public MachineBeam with(@Nullable PhotonSource other) {
        return new MachineBeam(model, other, gyPerMu, leafTransmission, leafGapMm);
    }

    /** Whether its model comes with Apertura, and so is not the user's machine. */
    public boolean isShipped() {
        return ShippedBeams.of(model).isPresent();
    }
}
