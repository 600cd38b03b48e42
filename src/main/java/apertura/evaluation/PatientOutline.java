package apertura.evaluation;

import apertura.model.Case;
import apertura.model.Structure;
import apertura.model.Target;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** Finds the structure that holds the patient. */
public final class PatientOutline {
    private PatientOutline() {}

    /** The case's body or, failing that, the largest structure if it encloses the targets and far exceeds them. */
    public static Optional<Structure> of(Case patientCase, List<Target> targets) {
        return patientCase
                .body()
                .or(() -> patientCase.structures().stream()
                        .max(Comparator.comparingInt(Structure::size))
                        .filter(largest -> targets.stream().allMatch(t -> encloses(largest, t.structure()))));
    }

    private static boolean encloses(Structure outer, Structure inner) {
        return outer.size() > 5 * inner.size()
                && Arrays.stream(inner.voxels()).filter(outer::contains).count() > 0.9 * inner.size();
    }
}
