package apertura.delivery;

import apertura.model.BeamGeometry;
import apertura.model.Case;
import apertura.model.Ct;
import apertura.model.Grid;
import apertura.model.PatientPosition;
import apertura.model.Structure;
import apertura.model.Vec3;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntPredicate;

/** Finds where a beam's central axis enters the patient. */
public final class Skin {
    private static final double STEP_MM = 0.1;
    /** Halfway between air and water. */
    private static final int LEAST_HU = -500;

    private Skin() {}

    /**
     * The source-to-surface distance, by the body outline or else by the CT. Empty where there is neither, or where the
     * axis misses the patient or enters through the cut end of the scan.
     */
    public static OptionalDouble ssdMm(Case patientCase, BeamGeometry beam) {
        Optional<Structure> body = patientCase.body();
        Ct ct = patientCase.ct();
        PatientPosition position = patientCase.patient().position();
        if (body.isPresent()) {
            return entry(patientCase.grid(), body.get()::contains, beam, position);
        }
        return ct == null
                ? OptionalDouble.empty()
                : entry(ct.grid(), voxel -> ct.hu()[voxel] > LEAST_HU, beam, position);
    }

    private static OptionalDouble entry(Grid grid, IntPredicate inside, BeamGeometry beam, PatientPosition position) {
        Vec3 source = beam.sourceMm(position);
        Vec3 way = beam.axes(position).toSource().times(-1);
        for (int step = 0; step * STEP_MM < 2 * Math.min(beam.sadMm(), 5000); step++) {
            double distanceMm = (step + 0.5) * STEP_MM;
            int voxel = grid.voxelAt(source.plus(way.times(distanceMm)));
            if (voxel >= 0 && inside.test(voxel)) {
                Vec3 before = source.plus(way.times(distanceMm - STEP_MM));
                Vec3 first = grid.originMm();
                boolean cutEnd = grid.voxelAt(new Vec3(first.x(), first.y(), before.z())) < 0;
                return cutEnd ? OptionalDouble.empty() : OptionalDouble.of(Math.round(step * STEP_MM * 10) / 10.0);
            }
        }
        return OptionalDouble.empty();
    }
}
