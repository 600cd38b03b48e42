package apertura.dose.pencil;

import apertura.delivery.Exposure;
import apertura.delivery.TreatmentField;
import apertura.model.BeamAngle;
import apertura.model.Case;
import apertura.model.Ct;
import apertura.model.GoalSet;
import apertura.model.Grid;
import apertura.model.Patient;
import apertura.model.PatientPosition;
import apertura.model.Progress;
import apertura.model.Provenance;
import apertura.model.RowMap;
import apertura.model.Structure;
import apertura.model.Vec3;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Blocks of water and other matter for the engine's tests. */
public final class Phantoms {
    public static final Vec3 ORIGIN = new Vec3(0, 0, 0);

    private Phantoms() {}

    /** Voxel centres lie on the axes. The matter is the density at a point, where 0 is outside the body. */
    public static Case of(Vec3 halfMm, double voxelMm, PatientPosition position, ToDoubleFunction<Vec3> matter) {
        int[] half = DoubleStream.of(halfMm.x(), halfMm.y(), halfMm.z())
                .mapToInt(mm -> (int) (mm / voxelMm))
                .toArray();
        Grid grid = new Grid(
                2 * half[0] + 1,
                2 * half[1] + 1,
                2 * half[2] + 1,
                new Vec3(voxelMm, voxelMm, voxelMm),
                new Vec3(half[0], half[1], half[2]).times(-voxelMm));
        return of(grid, position, matter);
    }

    public static Case of(Grid grid, PatientPosition position, ToDoubleFunction<Vec3> matter) {
        short[] hu = new short[grid.voxelCount()];
        for (int voxel = 0; voxel < hu.length; voxel++) {
            double density = matter.applyAsDouble(grid.centreMm(voxel));
            hu[voxel] = (short) Math.round(density <= 1 ? 1000 * (density - 1) : 1000 + (density - 1.55) * 2000 / 1.05);
        }
        Structure body = new Structure(
                "Body", IntStream.range(0, hu.length).filter(v -> hu[v] > -1000).toArray());
        Structure target = new Structure(
                "PTV",
                IntStream.range(0, hu.length)
                        .filter(v -> grid.centreMm(v).length() < 25)
                        .toArray());
        Provenance source = new Provenance("test", new Patient("", "", position, "", ""), 0, List.of(), GoalSet.EMPTY);
        return new Case(
                "phantom", grid, RowMap.identity(grid), new Ct(grid, hu), List.of(body, target), List.of(), source);
    }

    /** A water cylinder along z, 160 mm across and cut off by the scan, with a target of 50 mm in its middle. */
    public static Case cylinder() {
        return of(new Vec3(90, 90, 60), 4, PatientPosition.HFS, p -> Math.hypot(p.x(), p.y()) < 80 ? 1 : 0);
    }

    public static TreatmentField square(PencilBeamEngine engine, BeamAngle angle, Vec3 isocenterMm, double sideMm) {
        double half = sideMm / 2;
        return new TreatmentField(
                engine.machine().geometry(angle, 0, isocenterMm),
                List.of(Exposure.ofJaws(100, -half, half, -half, half)));
    }

    public static double doseAt(PencilBeamEngine engine, List<TreatmentField> fields, Vec3 pointMm) {
        return engine.dose(fields, new int[] {engine.patientCase().grid().voxelAt(pointMm)}, Progress.NONE)[0];
    }
}
