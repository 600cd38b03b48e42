package apertura.delivery;

import apertura.model.BeamGeometry;
import java.util.List;

/** All that is given from one direction. Its cost hardly depends on the number of exposures. */
public record TreatmentField(BeamGeometry geometry, List<Exposure> exposures) {
    public TreatmentField {
        exposures = List.copyOf(exposures);
    }

    /** With all monitor units multiplied. */
    public TreatmentField times(double factor) {
        return new TreatmentField(
                geometry,
                exposures.stream()
                        .map(e -> new Exposure(factor * e.mu(), e.jawsMm(), e.gapsMm(), e.leaves()))
                        .toList());
    }
}
