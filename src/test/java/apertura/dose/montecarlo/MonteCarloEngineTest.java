package apertura.dose.montecarlo;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.ReferenceData;
import apertura.delivery.TreatmentField;
import apertura.dose.BeamDoses;
import apertura.dose.Dose;
import apertura.model.BeamGeometry;
import apertura.model.BeamModel;
import apertura.model.BeamQuality;
import apertura.model.Case;
import apertura.model.Decimals;
import apertura.model.Dosimetry;
import apertura.model.Grid;
import apertura.model.Machine;
import apertura.model.MachineBeam;
import apertura.model.PhotonSource;
import apertura.model.Progress;
import apertura.model.ShippedBeams;
import apertura.model.Vec3;
import apertura.workflow.Commission;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MonteCarloEngineTest {
    private static final Case TUMOUR = Tanks.tumour();
    private static final int[] ALL =
            IntStream.range(0, TUMOUR.grid().voxelCount()).toArray();
    private static final List<TreatmentField> FIELD = List.of(Tanks.square(ShippedBeams.SYNERGY_6MV, 20, 950));

    private static Dose dose(List<TreatmentField> fields, int seed, int threads) {
        return Tanks.engine(TUMOUR, Tanks.SHIPPED, 2, seed, threads).dose(fields, Progress.NONE);
    }

    @Test
    void theSeedAloneDecidesTheDoseAndTheStatedNoiseIsTheTrueOne() {
        Dose dose = dose(FIELD, 1, 1);
        assertArrayEquals(dose.atVoxels(ALL), dose(FIELD, 1, 5).atVoxels(ALL));
        Dose other = dose(FIELD, 2, 2);
        double half = dose.maxGy() / 2;
        double variance = Arrays.stream(ALL)
                .filter(voxel -> dose.atVoxel(voxel) > half)
                .mapToDouble(voxel -> Math.pow(dose.atVoxel(voxel) - other.atVoxel(voxel), 2) / 2)
                .average()
                .orElseThrow();
        assertEquals(dose.noisePercent(), 100 * Math.sqrt(variance) / dose.maxGy(), 0.2);
        assertTrue(
                dose.noisePercent() <= 2 && dose.noisePercent() > 1.7,
                dose.notes().toString());
        assertTrue(
                dose.notes().toString().contains("noise is " + Decimals.fixed(dose.noisePercent(), 2)),
                dose.notes().toString());
    }

    @Test
    void aScaledPlanHasTheScaledDoseWithTheSameNoiseInIt() {
        Dose dose = dose(FIELD, 1, 2);
        Dose scaled = dose(List.of(FIELD.get(0).times(1.0137)), 1, 2);
        Arrays.stream(ALL).forEach(voxel -> assertEquals(1.0137 * dose.atVoxel(voxel), scaled.atVoxel(voxel), 1e-6));
    }

    @Test
    void replayedTracksGiveWhatElectronsTracedOneByOneGive() {
        MachineBeam bare = Tanks.bare();
        MonteCarloEngine engine = Tanks.engine(
                TUMOUR, Machine.GENERIC.with(new Dosimetry(List.of(bare), Dosimetry.TYPICAL.densities())), 1, 1, 2);
        Dose fast = engine.dose(List.of(Tanks.square(bare, 25, 900)), Progress.NONE);
        Dose plain = new PlainLoop(engine.densities(), 1).field(TUMOUR, bare, 25, 4_000_000);
        for (int depthMm : new int[] {5, 15, 30, 45, 55, 70, 85, 95}) {
            Vec3 at = new Vec3(0, depthMm, 0);
            assertEquals(1, Tanks.mean(fast, at, 8, 5) / Tanks.mean(plain, at, 8, 5), 0.015, "at " + depthMm + " mm");
        }
        Vec3 beside = new Vec3(22, 50, 0);
        assertEquals(1, Tanks.mean(fast, beside, 6, 25) / Tanks.mean(plain, beside, 6, 25), 0.04);
    }

    /** The source was fitted with sums of narrow beams, which share the physics with the transport but none of its geometry. */
    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void waterGetsTheDoseThatTheSourceWasFittedTo(int number) {
        MachineBeam beam = ShippedBeams.ALL.get(number);
        PhotonSource source = beam.source();
        Case water = Tanks.of(new Vec3(6, 5, 6), 100, 260, p -> 1);
        Dose dose =
                Tanks.engine(water, Tanks.SHIPPED, 0.8, 1, 2).dose(List.of(Tanks.square(beam, 50, 900)), Progress.NONE);
        SourceTank tank =
                new SourceTank(beam.model(), source.profile(), source.spectrum().endMev());
        assertEquals(
                1,
                tank.doses(source, List.of(new SourceTank.Place(100, 100, 900, new Vec3(0, 0, 100))))[0]
                        / source.referenceDosePerMm(),
                1e-3);
        for (int depthMm : new int[] {20, 100, 200}) {
            Vec3 at = new Vec3(0, depthMm, 0);
            List<SourceTank.Place> places = Arrays.stream(Tanks.box(water.grid(), at, 12, 10))
                    .mapToObj(water.grid()::centreMm)
                    .map(p -> new SourceTank.Place(50, 50, 900, new Vec3(p.x(), p.z(), p.y())))
                    .toList();
            double expectedGy = 100
                    * beam.gyPerMu()
                    * Arrays.stream(tank.doses(source, places)).average().orElseThrow()
                    / source.referenceDosePerMm();
            assertEquals(1, Tanks.mean(dose, at, 12, 10) / expectedGy, 0.01, "at " + depthMm + " mm");
        }
    }

    @Test
    void theShippedSourceGivesBackTheMeasuredWater() throws IOException {
        PhotonSource source = ShippedBeams.SYNERGY_6MV.source();
        SourceTank tank = new SourceTank(
                BeamModel.SYNERGY_6MV, source.profile(), source.spectrum().endMev());
        for (String line : Files.readAllLines(ReferenceData.path("data/beam-data/water.csv")).stream()
                .skip(1)
                .toList()) {
            double[] row = Arrays.stream(line.split(",", -1))
                    .limit(5)
                    .mapToDouble(Double::parseDouble)
                    .toArray();
            double dose = tank.doses(
                            source, List.of(new SourceTank.Place(row[0], row[0], row[1], new Vec3(row[3], 0, row[2]))))[
                    0];
            assertEquals(1, dose / source.referenceDosePerMm() / row[4], 0.02, line);
        }
    }

    @Test
    void theBeamsDosesAtAPointAddUpAndEachHasItsOwnEnergy() {
        List<List<TreatmentField>> beams = ShippedBeams.ALL.stream()
                .map(beam -> List.of(Tanks.square(beam, 20, 950)))
                .toList();
        MonteCarloEngine engine = Tanks.engine(TUMOUR, Tanks.SHIPPED, 2, 1, 2);
        Vec3 shallow = new Vec3(0, 5, 0);
        BeamDoses doses = engine.beamDoses(beams, Tanks.box(TUMOUR.grid(), shallow, 5, 5), Progress.NONE);
        assertEquals(Tanks.mean(doses.dose(), shallow, 5, 5), doses.pointGy()[0] + doses.pointGy()[1], 1e-4);
        assertEquals(1, doses.pointGy()[0] / Tanks.mean(dose(beams.get(0), 3, 2), shallow, 5, 5), 0.03);
        assertTrue(doses.pointGy()[1] < 0.92 * doses.pointGy()[0], "10 MV builds up more slowly");
    }

    @Test
    void aGridWithOtherCentresThanTheCtsGetsTheDoseBetweenThem() {
        Grid moved = new Grid(8, 20, 8, new Vec3(5, 5, 5), new Vec3(-18.75, 2.5, -17.5));
        Voxels voxels = new Voxels(TUMOUR.grid(), new float[ALL.length]);
        float[] ramp = new float[voxels.densities.length];
        ToDoubleFunction<Vec3> linear = p -> p.x() + 2 * p.y() - 3 * p.z();
        IntStream.range(0, ramp.length)
                .forEach(voxel -> ramp[voxel] = (float) linear.applyAsDouble(voxels.grid.centreMm(voxel)));
        Readout readout = new Readout(
                voxels, moved, IntStream.range(0, moved.voxelCount()).toArray());
        IntStream.range(0, moved.voxelCount())
                .forEach(voxel ->
                        assertEquals(linear.applyAsDouble(moved.centreMm(voxel)), readout.at(ramp, voxel), 1e-3));
    }

    @Test
    void aBeamThatMissesOrIsClosedEndsWithNoDose() {
        BeamGeometry beside = FIELD.get(0).geometry().through(new Vec3(2000, 0, 0));
        for (TreatmentField field : List.of(
                new TreatmentField(beside, FIELD.get(0).exposures()), Tanks.square(ShippedBeams.SYNERGY_6MV, 0, 950))) {
            Dose dose = dose(List.of(field), 1, 2);
            assertEquals(0, dose.maxGy());
            assertTrue(dose.notes().toString().contains("No beam reaches"));
        }
    }

    /** Left alone, it would run for many minutes. */
    @Test
    void theProgressCanStopIt() {
        MonteCarloEngine engine = Tanks.engine(TUMOUR, Tanks.SHIPPED, 0.1, 1, 2);
        AtomicInteger reports = new AtomicInteger();
        assertThrows(
                CancellationException.class,
                () -> engine.dose(List.of(Tanks.square(ShippedBeams.SYNERGY_6MV, 80, 950)), (task, fraction) -> {
                    if (reports.incrementAndGet() > 3) {
                        throw new CancellationException();
                    }
                }));
    }

    @Test
    void aCommissionedBeamAgreesWithEgsnrcInLung() throws IOException {
        Path slabs = ReferenceData.path("data/beam-data/slabs");
        Machine machine = Commission.of(
                        List.of(slabs.resolve("water-10mv")),
                        new BeamQuality(10, false),
                        Machine.GENERIC,
                        "Slab",
                        null,
                        Progress.NONE)
                .machine();
        List<Dose> doses = Stream.of(0.26, 1.0)
                .map(density -> Tanks.of(new Vec3(2, 2.5, 2), 70, 240, p -> p.y() > 50 && p.y() < 150 ? density : 1))
                .map(tank -> Tanks.engine(tank, machine, 1, 1, 2)
                        .dose(List.of(Tanks.square(machine.beam(), 20, 900)), Progress.NONE))
                .toList();
        List<double[]> rows = Files.readAllLines(slabs.resolve("lung-10mv-20mm.csv")).stream()
                .filter(line -> line.startsWith("axis"))
                .map(line -> Arrays.stream(line.split(",", -1))
                        .skip(3)
                        .mapToDouble(Double::parseDouble)
                        .toArray())
                .filter(row -> row[1] - row[0] >= 10 && row[1] <= 200)
                .toList();
        assertTrue(rows.size() > 8);
        for (double[] row : rows) {
            Vec3 at = new Vec3(0, (row[0] + row[1]) / 2, 0);
            double halfMm = (row[1] - row[0]) / 2;
            assertEquals(
                    1,
                    Tanks.mean(doses.get(0), at, 2, halfMm) / Tanks.mean(doses.get(1), at, 2, halfMm) / row[2],
                    0.03,
                    at.toString());
        }
    }
}
