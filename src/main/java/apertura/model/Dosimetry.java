package apertura.model;

/**
 * What the dose engine needs to know of a machine and of the scanner.
 *
 * @param gyPerMu in water, 100 mm deep at the isocentre of a 100 mm square field
 * @param leafTransmission the share of the beam that passes through a leaf
 * @param leafGapMm how much wider than its stated opening a leaf pair acts, because of the leaves' round ends
 * @param densities the electron density relative to water, against Hounsfield units
 */
public record Dosimetry(BeamModel beam, double gyPerMu, double leafTransmission, double leafGapMm, Curve densities) {
    /** The shipped beam, calibrated to 1 cGy a monitor unit at 15 mm depth with the surface at the isocentre. */
    public static final Dosimetry TYPICAL = new Dosimetry(
            BeamModel.SYNERGY_6MV, 0.00812, 0.005, 0, Curve.of(-1000, 0, 0, 1, 100, 1.07, 1000, 1.55, 3000, 2.6));

    public Dosimetry {
        Bounds.within(gyPerMu, 0.002, 0.05, "gyPerMu");
        Bounds.within(leafTransmission, 0, 0.2, "leafTransmission");
        Bounds.within(leafGapMm, 0, 5, "leafGapMm");
        densities.y().forEach(density -> Bounds.within(density, 0, 25, "a density relative to water"));
    }

    public Dosimetry withLeaves(double transmission, double gapMm) {
        return new Dosimetry(beam, gyPerMu, transmission, gapMm, densities);
    }
}
