package apertura.dose.pencil;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.Plans;
import apertura.delivery.Exposure;
import apertura.delivery.Fields;
import apertura.delivery.TreatmentField;
import apertura.dose.Aiming;
import apertura.dose.Dose;
import apertura.model.Aperture;
import apertura.model.Beam;
import apertura.model.BeamAngle;
import apertura.model.BeamGeometry;
import apertura.model.BeamModel;
import apertura.model.Case;
import apertura.model.ControlPoint;
import apertura.model.Curve;
import apertura.model.Definition;
import apertura.model.Dosimetry;
import apertura.model.Grid;
import apertura.model.Leaf;
import apertura.model.Machine;
import apertura.model.PatientPosition;
import apertura.model.Plan;
import apertura.model.PlanBeam;
import apertura.model.Progress;
import apertura.model.Rectangle;
import apertura.model.Structure;
import apertura.model.TreatmentBeam;
import apertura.model.Vec3;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EngineTest {
    private static final Vec3 CUBE = new Vec3(60, 60, 60);
    private static final PencilBeamEngine CYLINDER = new PencilBeamEngine(Phantoms.cylinder(), Machine.GENERIC);
    private static final BeamAngle FRONT = new BeamAngle(0, 0);

    /** No turn or mirror leaves it the same. */
    private static double lopsided(Vec3 p) {
        if (p.minus(new Vec3(4, -2, 3)).length() > 52) {
            return 0;
        }
        return p.minus(new Vec3(14, -22, 9)).length() < 17 ? 0.25 : p.x() < -9 && p.z() > 1 ? 1.7 : 1;
    }

    private static List<TreatmentField> ell(PencilBeamEngine engine, BeamAngle angle, double collimatorDeg) {
        Exposure shape = Exposure.ofLeaves(
                100,
                new double[] {-30, 35, -20, 30},
                new double[] {-20, 0, 30},
                new double[] {-25, 5},
                new double[] {30, 22},
                0);
        return List.of(
                new TreatmentField(engine.machine().geometry(angle, collimatorDeg, Phantoms.ORIGIN), List.of(shape)));
    }

    /** The source's direction and the leaves' are written out here from IEC 61217, and not taken from the product. */
    @ParameterizedTest
    @CsvSource({
        "HFS, 90, 0, 0, 0 1 0, 1 0 0",
        "HFS, 180, 0, 0, -1 0 0, 0 1 0",
        "HFS, 0, 0, 90, 0 0 1, 0 -1 0",
        "HFS, 0, 90, 0, 0 0 -1, 0 -1 0",
        "HFS, 90, 90, 0, 0 1 0, 0 0 -1",
        "HFP, 0, 0, 0, -1 0 0, 0 1 0",
        "FFS, 90, 0, 0, 0 1 0, -1 0 0",
        "FFP, 270, 0, 0, 0 1 0, -1 0 0"
    })
    void turningPhantomAndBeamTogetherChangesNothing(
            PatientPosition position, double gantry, double couch, double collimator, String leaves, String source) {
        Vec3 x = vector(leaves);
        Vec3 up = vector(source);
        Vec3 y = new Vec3(
                up.y() * x.z() - up.z() * x.y(), up.z() * x.x() - up.x() * x.z(), up.x() * x.y() - up.y() * x.x());
        UnaryOperator<Vec3> back = p -> new Vec3(p.dot(x), -p.dot(up), p.dot(y));
        PencilBeamEngine plain =
                new PencilBeamEngine(Phantoms.of(CUBE, 4, PatientPosition.HFS, EngineTest::lopsided), Machine.GENERIC);
        PencilBeamEngine turned =
                new PencilBeamEngine(Phantoms.of(CUBE, 4, position, p -> lopsided(back.apply(p))), Machine.GENERIC);
        Grid grid = plain.patientCase().grid();
        int[] voxels = turned.densities().dosedVoxels();
        int[] twins = Arrays.stream(voxels)
                .map(v -> grid.voxelAt(back.apply(grid.centreMm(v))))
                .toArray();
        assertArrayEquals(
                plain.dose(ell(plain, FRONT, 0), twins, Progress.NONE),
                turned.dose(ell(turned, new BeamAngle(gantry, couch), collimator), voxels, Progress.NONE),
                2e-3f);
    }

    private static Vec3 vector(String text) {
        double[] v = Arrays.stream(text.split(" ", -1))
                .mapToDouble(Double::parseDouble)
                .toArray();
        return new Vec3(v[0], v[1], v[2]);
    }

    @Test
    void theAxisOfACylinderGetsTheSameDoseFromEveryAngle() {
        double surfaceMm = 1000 - 80;
        double expected =
                0.812 * new WaterTank(BeamModel.SYNERGY_6MV).relativeDose(60, 60, surfaceMm, new Vec3(0, 0, 80));
        for (double gantry = 7; gantry < 360; gantry += 41) {
            TreatmentField field = Phantoms.square(CYLINDER, new BeamAngle(gantry, 0), Phantoms.ORIGIN, 60);
            assertEquals(expected, Phantoms.doseAt(CYLINDER, List.of(field), Phantoms.ORIGIN), 0.008 * expected);
        }
    }

    @Test
    void neitherThreadsNorVectorsChangeABit() {
        List<TreatmentField> fields = IntStream.range(0, 5)
                .mapToObj(i -> ell(CYLINDER, new BeamAngle(70 * i, 3 * i), 11).get(0))
                .toList();
        int[] voxels = CYLINDER.densities().dosedVoxels();
        assertArrayEquals(
                new PencilBeamEngine(Phantoms.cylinder(), Machine.GENERIC, 1).dose(fields, voxels, Progress.NONE),
                new PencilBeamEngine(Phantoms.cylinder(), Machine.GENERIC, 3).dose(fields, voxels, Progress.NONE));
        Ladder scalar = new Ladder(fields.get(0).exposures(), BeamModel.SYNERGY_6MV, 0.01, Lines.SCALAR);
        Ladder vector = new Ladder(fields.get(0).exposures(), BeamModel.SYNERGY_6MV, 0.01, Lines.BEST);
        for (float mm2 = 4; mm2 < 1e5; mm2 *= 1.7f) {
            assertEquals(scalar.at(mm2, 4.4f, 1.3f), vector.at(mm2, 4.4f, 1.3f));
        }
    }

    @Test
    void theLadderIsTheIntegralOfAGaussianOverTheOpening() {
        BeamModel m = BeamModel.SYNERGY_6MV;
        BeamModel flat = new BeamModel(
                "flat", 6, false, 1000, m.components(), m.depth(), m.electrons(), m.source(), Curve.of(0, 1, 300, 1));
        Ladder ladder = new Ladder(List.of(Exposure.ofJaws(1, -13.3, 40.6, -70, 8.2)), flat, 0, Lines.BEST);
        SplittableRandom random = new SplittableRandom(1);
        for (int i = 0; i < 500; i++) {
            double sigma = 2 * Math.pow(100, random.nextDouble());
            double u = -13 + random.nextDouble(-3, 3) * sigma;
            double v = random.nextDouble(-2, 2) * sigma;
            double exact =
                    between((-13.3 - u) / sigma, (40.6 - u) / sigma) * between((-70 - v) / sigma, (8.2 - v) / sigma);
            assertEquals(exact, ladder.at((float) (sigma * sigma), (float) u, (float) v), 0.009);
        }
    }

    private static double between(double from, double to) {
        double step = (to - from) / 2000;
        return IntStream.range(0, 2000)
                        .mapToDouble(i -> from + (i + 0.5) * step)
                        .map(x -> Math.exp(-x * x / 2))
                        .sum()
                * step
                / Math.sqrt(2 * Math.PI);
    }

    @Test
    void closedLeavesPassTheirTransmissionAndJawsNothing() {
        Rectangle jaws = new Rectangle(-30, 30, -30, 30);
        BeamGeometry beam = CYLINDER.machine().geometry(FRONT, 0, Phantoms.ORIGIN);
        Exposure closed = Exposure.ofLeaves(
                100, jaws.sidesMm(), new double[] {-50, 50}, new double[] {-35}, new double[] {-35}, 1.5);
        assertEquals(
                0.005
                        * Phantoms.doseAt(
                                CYLINDER,
                                List.of(Phantoms.square(CYLINDER, FRONT, Phantoms.ORIGIN, 60)),
                                Phantoms.ORIGIN),
                Phantoms.doseAt(CYLINDER, List.of(new TreatmentField(beam, List.of(closed))), Phantoms.ORIGIN),
                1e-6);
    }

    @Test
    void aSweepingGapGivesItsShareOfTheOpenField() {
        Machine opaque = Machine.GENERIC.with(Dosimetry.TYPICAL.withLeaves(0, 2));
        PencilBeamEngine engine = new PencilBeamEngine(Phantoms.cylinder(), opaque);
        Rectangle jaws = new Rectangle(-30, 30, -30, 30);
        TreatmentBeam sweep = new TreatmentBeam(
                1,
                "",
                engine.machine().geometry(FRONT, 0, Phantoms.ORIGIN),
                100,
                10,
                List.of(),
                new double[] {-50, 50},
                false,
                List.of(
                        new ControlPoint(0, 0, jaws, new double[] {-54}, new double[] {-46}),
                        new ControlPoint(1, 0, jaws, new double[] {46}, new double[] {54})));
        int[] voxels = engine.densities().dosedVoxels();
        // A gap of 8 + 2 mm that travels 100 mm uncovers each point for a tenth of the time.
        assertArrayEquals(
                engine.dose(List.of(Phantoms.square(engine, FRONT, Phantoms.ORIGIN, 60)), voxels, Progress.NONE),
                engine.dose(Fields.of(sweep, 2, 2, 1), voxels, Progress.NONE),
                1e-4f);
    }

    @Test
    void anArcThroughZeroTakesTheShortWayAndKeepsItsMonitorUnits() {
        Rectangle jaws = new Rectangle(-30, 30, -30, 30);
        TreatmentBeam arc = new TreatmentBeam(
                1,
                "",
                CYLINDER.machine().geometry(new BeamAngle(350, 0), 0, Phantoms.ORIGIN),
                100,
                1,
                List.of(),
                new double[0],
                false,
                List.of(
                        new ControlPoint(0, 350, jaws, new double[0], new double[0]),
                        new ControlPoint(1, 10, jaws, new double[0], new double[0])));
        List<TreatmentField> fields = Fields.of(arc, 0, 2, 1);
        assertArrayEquals(
                new double[] {351, 353, 355, 357, 359, 1, 3, 5, 7, 9},
                fields.stream()
                        .mapToDouble(field -> field.geometry().angle().gantryDeg())
                        .toArray(),
                1e-9);
        fields.forEach(field -> assertEquals(
                10, field.exposures().stream().mapToDouble(Exposure::mu).sum(), 1e-9));
    }

    @Test
    void anOverrideActsLikeTheSameDensityInTheCt() {
        Case water = Phantoms.cylinder();
        Case lung = Phantoms.of(
                water.grid(), PatientPosition.HFS, p -> p.length() < 25 ? 0.25 : Math.hypot(p.x(), p.y()) < 80 ? 1 : 0);
        PencilBeamEngine overridden = new PencilBeamEngine(
                water.withStructures(water.structures(), List.of(new Definition.Density("PTV", 0.25))),
                Machine.GENERIC);
        List<TreatmentField> fields = ell(CYLINDER, FRONT, 0);
        int[] voxels = CYLINDER.densities().dosedVoxels();
        assertArrayEquals(
                new PencilBeamEngine(lung, Machine.GENERIC).dose(fields, voxels, Progress.NONE),
                overridden.dose(fields, voxels, Progress.NONE),
                1e-5f);
        List<TreatmentField> wide = List.of(Phantoms.square(CYLINDER, FRONT, Phantoms.ORIGIN, 60));
        assertTrue(overridden.dose(wide, Progress.NONE).notes().toString().contains("lung"));
        assertFalse(CYLINDER.dose(wide, Progress.NONE).notes().toString().contains("lung"));
    }

    @Test
    void withoutAnOutlineASlabOfLungRightAcrossIsStillMatter() {
        Case outlined =
                Phantoms.of(CUBE, 4, PatientPosition.HFS, p -> p.y() < -50 ? 0 : Math.abs(p.y()) < 18 ? 0.25 : 1);
        PencilBeamEngine with = new PencilBeamEngine(outlined, Machine.GENERIC);
        PencilBeamEngine without = new PencilBeamEngine(outlined.withStructures(List.of(), List.of()), Machine.GENERIC);
        List<TreatmentField> fields = ell(with, FRONT, 0);
        assertArrayEquals(
                with.dose(fields, with.densities().dosedVoxels(), Progress.NONE),
                without.dose(fields, with.densities().dosedVoxels(), Progress.NONE));
    }

    @Test
    void beamletsAddUpToTheFullDoseInTheTarget() {
        Structure target = CYLINDER.patientCase().structure("PTV");
        Aiming aiming = new Aiming(CYLINDER, List.of(target));
        assertEquals(Phantoms.ORIGIN, aiming.isocenterMm());
        Beam beam = aiming.beam(aiming.geometry(new BeamAngle(40, 0)), 5);
        List<Leaf> leaves = beam.leafRows().stream()
                .map(row -> new Leaf(
                        row.yMm(),
                        beam.beamlets().get(row.beamlets()[0]).leftMm(),
                        beam.beamlets()
                                .get(row.beamlets()[row.beamlets().length - 1])
                                .rightMm()))
                .toList();
        Case withBeams = CYLINDER.patientCase().withBeams(List.of(beam));
        Plan plan = new Plan(1, List.of(new PlanBeam(beam.angle(), List.of(new Aperture(100, leaves)))));
        Dose sparse = Plans.dose(withBeams, plan);
        Dose full = Plans.dose(CYLINDER.patientCase(), plan.computedOn(Machine.GENERIC, withBeams));
        for (int voxel : target.voxels()) {
            assertEquals(1, sparse.atVoxel(voxel) / full.atVoxel(voxel), 0.04);
        }
        assertEquals(beam.matrix().nonZeros(), aiming.entries(beam.geometry(), 5));
        int[] few = Arrays.copyOf(target.voxels(), 20);
        Beam sampled = new Beam(beam.geometry(), beam.beamlets(), () -> beam.matrixOn(few));
        Dose onFew = Plans.dose(withBeams.withBeams(List.of(sampled)), plan);
        Arrays.stream(few).forEach(voxel -> assertEquals(sparse.atVoxel(voxel), onFew.atVoxel(voxel)));
    }

    @Test
    void beamsAlongTheBodyEnterThroughTheScanAndThoseFromTheFeetCollide() {
        Aiming aiming = new Aiming(CYLINDER, List.of(CYLINDER.patientCase().structure("PTV")));
        for (double gantry = 0; gantry < 360; gantry += 30) {
            assertFalse(aiming.entersThroughScanEnd(aiming.geometry(new BeamAngle(gantry, 0))));
            assertFalse(aiming.collides(aiming.geometry(new BeamAngle(gantry, 0))));
        }
        BeamGeometry fromFeet = aiming.geometry(new BeamAngle(90, 90));
        BeamGeometry fromHead = aiming.geometry(new BeamAngle(270, 90));
        assertTrue(aiming.entersThroughScanEnd(fromFeet) && aiming.entersThroughScanEnd(fromHead));
        assertTrue(aiming.collides(fromFeet));
        assertFalse(aiming.collides(fromHead));
    }
}
