package apertura.dose.montecarlo;

import apertura.delivery.Exposure;
import apertura.delivery.TreatmentField;
import apertura.dose.Dose;
import apertura.dose.pencil.Phantoms;
import apertura.model.BeamAngle;
import apertura.model.BeamModel;
import apertura.model.Calculation;
import apertura.model.Case;
import apertura.model.Curve;
import apertura.model.EngineKind;
import apertura.model.Grid;
import apertura.model.Machine;
import apertura.model.MachineBeam;
import apertura.model.PatientPosition;
import apertura.model.PhotonSource;
import apertura.model.ShippedBeams;
import apertura.model.Vec3;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Phantoms and fields for the Monte Carlo's tests. The beam comes from the front, and y is the depth. */
final class Tanks {
    static final Machine SHIPPED = ShippedBeams.ALL.stream().reduce(Machine.GENERIC, Machine::holding, (a, b) -> b);

    private Tanks() {}

    /** Voxel centres lie on the beam's axis, and the surface between two voxels. */
    static Case of(Vec3 voxelMm, double halfMm, double depthMm, ToDoubleFunction<Vec3> density) {
        int half = (int) (halfMm / voxelMm.x());
        Grid grid = new Grid(
                2 * half + 1,
                (int) (depthMm / voxelMm.y()),
                2 * half + 1,
                voxelMm,
                new Vec3(-half * voxelMm.x(), voxelMm.y() / 2, -half * voxelMm.z()));
        return Phantoms.of(grid, PatientPosition.HFS, density);
    }

    /** A cube of water, 20 mm wide, in a slab of lung from 20 to 80 mm deep. */
    static Case tumour() {
        return of(
                new Vec3(2.5, 2.5, 2.5),
                40,
                100,
                p -> p.y() > 20
                                && p.y() < 80
                                && Math.max(Math.abs(p.y() - 50), Math.max(Math.abs(p.x()), Math.abs(p.z()))) > 10
                        ? 0.25
                        : 1);
    }

    static MonteCarloEngine engine(Case tank, Machine machine, double noisePercent, int seed, int threads) {
        return new MonteCarloEngine(
                tank, machine, threads, new Calculation(EngineKind.MONTE_CARLO, noisePercent, seed));
    }

    /** Of 100 MU. */
    static TreatmentField square(MachineBeam beam, double sideMm, double ssdMm) {
        double half = sideMm / 2;
        return new TreatmentField(
                beam.geometry(new BeamAngle(0, 0), 0, new Vec3(0, 1000 - ssdMm, 0)),
                List.of(Exposure.ofJaws(100, -half, half, -half, half)));
    }

    /** The voxels whose centres lie within these distances of a point. */
    static int[] box(Grid grid, Vec3 centreMm, double acrossMm, double alongMm) {
        return IntStream.range(0, grid.voxelCount())
                .filter(voxel -> {
                    Vec3 off = grid.centreMm(voxel).minus(centreMm);
                    return Math.max(Math.abs(off.x()), Math.abs(off.z())) <= acrossMm && Math.abs(off.y()) <= alongMm;
                })
                .toArray();
    }

    static double mean(Dose dose, Vec3 centreMm, double acrossMm, double alongMm) {
        return Arrays.stream(box(dose.patientCase().grid(), centreMm, acrossMm, alongMm))
                .mapToDouble(dose::atVoxel)
                .average()
                .orElseThrow();
    }

    /** The 6 MV spectrum from a point, flat and without anything from the head, as {@link PlainLoop#field} has it. */
    static MachineBeam bare() {
        MachineBeam shipped = ShippedBeams.SYNERGY_6MV;
        BeamModel m = shipped.model();
        PhotonSource source = shipped.source();
        return new MachineBeam(
                new BeamModel("bare", 6, true, 1000, m.components(), m.depth(), m.electrons(), m.source(), m.profile()),
                new PhotonSource(
                        source.spectrum(),
                        Curve.of(0, 1, 250, 1),
                        0.1,
                        List.of(),
                        new BeamModel.Electrons(0, 1, 10),
                        source.referenceDosePerMm()),
                0.01,
                0,
                0);
    }
}
