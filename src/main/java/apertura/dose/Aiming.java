package apertura.dose;

import apertura.model.BadInputException;
import apertura.model.Beam;
import apertura.model.BeamAngle;
import apertura.model.BeamAxes;
import apertura.model.BeamGeometry;
import apertura.model.Decimals;
import apertura.model.DoseMatrix;
import apertura.model.Grid;
import apertura.model.Structure;
import apertura.model.Vec3;
import apertura.structures.DistanceField;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Beams for a set of targets: where they point, their beamlets, and which directions will not do. Thread-safe. */
public final class Aiming {
    public static final double USUAL_BEAMLET_MM = 5;

    /** How far beamlets reach beyond the centres of the targets' voxels, to make up for the penumbra. */
    private static final double MARGIN_MM = 7;

    private static final int PROBES = 48;

    private final DoseEngine engine;
    private final List<Vec3> surfaceMm = new ArrayList<>();
    private final int[] probes;
    private final Clearance clearance;

    public Aiming(DoseEngine engine, List<Structure> targets) {
        this.engine = engine;
        Grid grid = engine.patientCase().grid();
        BitSet all = new BitSet();
        targets.forEach(target -> Arrays.stream(target.voxels()).forEach(all::set));
        int[] voxels = all.stream().filter(engine.densities()::isDosed).toArray();
        if (voxels.length == 0) {
            throw new BadInputException("no target has a voxel in the patient, so there is nothing to aim beams at");
        }
        Clearance.surface(all, grid).forEach(voxel -> surfaceMm.add(grid.centreMm(voxel)));
        int count = Math.min(PROBES, voxels.length);
        probes = IntStream.range(0, count)
                .map(i -> voxels[(int) ((i + 0.5) * voxels.length / count)])
                .toArray();
        clearance = new Clearance(engine);
    }

    /** The middle of the box around the targets, to the millimetre. */
    public Vec3 isocenterMm() {
        return new Vec3(middle(Vec3::x), middle(Vec3::y), middle(Vec3::z));
    }

    private double middle(ToDoubleFunction<Vec3> axis) {
        DoubleSummaryStatistics range = surfaceMm.stream().mapToDouble(axis).summaryStatistics();
        return Math.rint((range.getMin() + range.getMax()) / 2) + 0.0;
    }

    /** Through {@link #isocenterMm}, with the collimator at 0. */
    public BeamGeometry geometry(BeamAngle angle) {
        return engine.machine().geometry(angle, 0, isocenterMm());
    }

    /** Whether rays to the targets pass where the scan cuts the patient off, and so cross tissue that is not known. */
    public boolean entersThroughScanEnd(BeamGeometry beam) {
        return clearance.crossesCutEnd(beam, surfaceMm);
    }

    /** Whether the treatment head would clearly hit the couch or the patient. False is no proof of clearance. */
    public boolean collides(BeamGeometry beam) {
        return clearance.collides(beam);
    }

    /**
     * A beam with beamlets over the targets, whose doses in Gy a monitor unit are computed when they are asked for. A
     * matrix row is a voxel.
     *
     * @param beamletMm along the leaves' travel; across it, a beamlet is as wide as its leaf
     */
    public Beam beam(BeamGeometry geometry, double beamletMm) {
        Layout layout = layout(geometry, beamletMm);
        Function<int[], DoseMatrix> onVoxels = engine.beamlets(geometry, layout, probes);
        return Beam.computed(
                geometry,
                layout.beamlets(),
                () -> onVoxels.apply(engine.densities().dosedVoxels()),
                onVoxels);
    }

    /** The number of entries that the whole matrix of such a beam has. */
    public long entries(BeamGeometry geometry, double beamletMm) {
        return engine.beamletEntries(geometry, layout(geometry, beamletMm));
    }

    /** The centres of the voxels on the targets' surface. */
    public List<Vec3> surfaceMm() {
        return surfaceMm;
    }

    /** Points of the patient in a beam's-eye view. */
    public List<Vec3> projected(BeamGeometry geometry, List<Vec3> pointsMm) {
        BeamAxes axes = geometry.axes(engine.patientCase().patient().position());
        return pointsMm.stream()
                .map(point -> axes.project(point.minus(geometry.isocenterMm()), geometry.sadMm()))
                .toList();
    }

    /** The leaves around the targets, with this margin from their surface. */
    public Shadow conformal(BeamGeometry geometry, double marginMm) {
        double halfVoxelMm = 5 * Math.cbrt(engine.patientCase().grid().voxelCc());
        return Shadow.of(engine.machine(), projected(geometry, surfaceMm), marginMm + halfVoxelMm);
    }

    /** The centres of the voxels of the skin that lie within this distance of a target. */
    public List<Vec3> skinWithinMm(double mm) {
        Grid grid = engine.patientCase().grid();
        DistanceField distance = new DistanceField(
                grid, surfaceMm.stream().mapToInt(grid::voxelAt).toArray(), mm + 1);
        BitSet body = engine.densities().body();
        int plane = grid.nx() * grid.ny();
        // The cut ends of the scan are no skin, so only neighbours within a slice count.
        return body.stream()
                .filter(voxel -> distance.atMm(voxel) <= mm
                        && voxel % plane >= grid.nx()
                        && !(body.get(voxel - 1)
                                && body.get(voxel + 1)
                                && body.get(voxel - grid.nx())
                                && body.get(voxel + grid.nx())))
                .mapToObj(grid::centreMm)
                .toList();
    }

    static void checkBeamlet(double beamletMm) {
        if (!(beamletMm >= 1 && beamletMm <= 20)) {
            throw new BadInputException("a beamlet must be 1 to 20 mm wide, not " + Decimals.plain(beamletMm));
        }
    }

    private Layout layout(BeamGeometry geometry, double beamletMm) {
        checkBeamlet(beamletMm);
        Layout layout = new Layout(engine.machine(), beamletMm, projected(geometry, surfaceMm), MARGIN_MM);
        if (layout.size() == 0) {
            throw new BadInputException("the targets lie outside the largest field at " + geometry.angle());
        }
        return layout;
    }
}
