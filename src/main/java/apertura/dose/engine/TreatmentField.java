package apertura.dose.engine;

import apertura.model.BeamGeometry;
import java.util.List;

/** All that is given from one direction. Its cost hardly depends on the number of exposures. */
public record TreatmentField(BeamGeometry geometry, List<Exposure> exposures) {
    public TreatmentField {
        exposures = List.copyOf(exposures);
    }
}
