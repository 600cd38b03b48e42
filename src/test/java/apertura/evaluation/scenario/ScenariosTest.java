package apertura.evaluation.scenario;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.Plans;
import apertura.dose.Dose;
import apertura.dose.phantom.PelvisPhantom;
import apertura.io.goals.GoalFiles;
import apertura.model.Aperture;
import apertura.model.BadInputException;
import apertura.model.BeamAngle;
import apertura.model.Case;
import apertura.model.DoseGrid;
import apertura.model.Goal;
import apertura.model.Grid;
import apertura.model.Leaf;
import apertura.model.Machine;
import apertura.model.Plan;
import apertura.model.PlanBeam;
import apertura.model.Progress;
import apertura.model.Provenance;
import apertura.model.RowMap;
import apertura.model.Structure;
import apertura.model.Vec3;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The dose is 50 + 0.3 x − 0.2 y + 0.25 z Gy, which trilinear interpolation reproduces exactly. */
class ScenariosTest {
    private static final Grid GRID = new Grid(9, 9, 9, new Vec3(5, 4, 3), new Vec3(-20, -16, -12));
    private static final int CENTRE = GRID.index(4, 4, 4);
    private static final Structure CORE = where("Core", v -> GRID.centreMm(v).length() < 6);
    /** The slope towards the steepest corner. */
    private static final double GY_PER_MM = 0.75 / Math.sqrt(3);

    private static Structure where(String name, IntPredicate inside) {
        return new Structure(
                name, IntStream.range(0, GRID.voxelCount()).filter(inside).toArray());
    }

    private static double gy(int voxel) {
        return 50 + GRID.centreMm(voxel).dot(new Vec3(0.3, -0.2, 0.25));
    }

    /** Known where the test says so. */
    private static Dose ramp(IntPredicate known, Structure... structures) {
        RowMap rows = RowMap.of(
                IntStream.range(0, GRID.voxelCount())
                        .map(v -> known.test(v) ? v : -1)
                        .toArray(),
                GRID.voxelCount());
        Case ramp = new Case("ramp", GRID, rows, null, List.of(structures), List.of(), Provenance.of("test"));
        return Dose.ofVoxels(ramp, v -> known.test(v) ? gy(v) : Double.NaN);
    }

    private static List<Goal> goals(String text) {
        return GoalFiles.parse(text).goals();
    }

    @Test
    void thereAreFifteenShiftsOfOneLength() {
        List<Shift> shifts = Shift.scenarios(3);
        assertEquals(15, shifts.stream().map(Shift::direction).distinct().count());
        assertTrue(shifts.get(0).isNone());
        shifts.subList(1, 15).forEach(shift -> assertEquals(3, shift.mm().length(), 1e-12));
        assertThrows(BadInputException.class, () -> Shift.scenarios(-1));
        assertThrows(BadInputException.class, () -> Shift.scenarios(Double.NaN));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theWorstCaseLiesUpTheSlope(boolean stored) {
        Dose dose = ramp(v -> true, CORE);
        if (stored) {
            float[] values = new float[GRID.voxelCount()];
            IntStream.range(0, values.length).forEach(v -> values[v] = (float) gy(v));
            dose = Dose.stored(dose.patientCase(), new DoseGrid(GRID, GRID.planesMm(), values));
        }
        List<WorstCase> judged = Scenarios.of(dose, 3)
                .judge(goals("Core: Dmean <= 51 Gy\nCore: Dmean >= 48 Gy\nCore: Dmean <= 51 Gy nominal"));
        assertEquals(50, judged.get(0).nominal().value(), 1e-5);
        assertEquals(50 + 3 * GY_PER_MM, judged.get(0).worst().result().value(), 1e-5);
        assertEquals("left-anterior-superior", judged.get(0).worst().shift().direction());
        assertEquals(50 - 3 * GY_PER_MM, judged.get(1).worst().result().value(), 1e-5);
        assertEquals("right-posterior-inferior", judged.get(1).worst().shift().direction());
        assertEquals(
                List.of(false, true, true),
                judged.stream().map(WorstCase::metInAll).toList());
    }

    @Test
    void theExtremesAndTheBandEncloseEveryScenario() {
        Structure point = new Structure("Point", new int[] {CENTRE});
        Scenarios scenarios = Scenarios.of(ramp(v -> true, point), 3);
        assertEquals(50 - 3 * GY_PER_MM, scenarios.least().atVoxel(CENTRE), 1e-5);
        assertEquals(50 + 3 * GY_PER_MM, scenarios.greatest().atVoxel(CENTRE), 1e-5);
        DvhBand band = scenarios.band(point).orElseThrow();
        for (int i = 0; i < band.dosesGy().length; i++) {
            assertEquals(band.dosesGy()[i] <= 50 - 3 * GY_PER_MM ? 100 : 0, band.leastPercent()[i]);
            assertEquals(band.dosesGy()[i] <= 50 + 3 * GY_PER_MM ? 100 : 0, band.mostPercent()[i]);
        }
    }

    @Test
    void aVoxelThatMovesWhereNoDoseIsKnownIsUnknownAndNotCold() {
        Structure pair = new Structure("Pair", new int[] {CENTRE - 1, CENTRE});
        Scenarios scenarios =
                Scenarios.of(ramp(v -> GRID.ix(v) <= 4, pair, new Structure("Point", new int[] {CENTRE})), 5);
        WorstCase coldest = scenarios.judge(goals("Pair: Dmin >= 40 Gy")).get(0);
        assertTrue(coldest.metInAll());
        assertEquals(0.5, coldest.leastCoveredShare());
        String refusal = assertThrows(BadInputException.class, () -> scenarios.judge(goals("Point: Dmin >= 40 Gy")))
                .getMessage();
        assertTrue(refusal.contains("wholly unknown in the scenario left"), refusal);
    }

    @Test
    void aTargetThatLeavesTheSkinEarnsAWarning() {
        IntPredicate inside = v -> GRID.ix(v) <= 4;
        Scenarios scenarios = Scenarios.of(
                ramp(inside, where("Body", inside), new Structure("Pair", new int[] {CENTRE - 1, CENTRE})), 5);
        assertFalse(scenarios.judge(goals("Pair: Dmin >= 40 Gy")).get(0).metInAll());
        assertTrue(scenarios.warnings(goals("Pair: Dmin >= 40 Gy")).get(0).contains("50.0% of Pair beyond the skin"));
        assertEquals(List.of(), scenarios.warnings(goals("Pair: Dmin >= 40 Gy nominal")));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Core: V50 >= 95% nominal",
                "Core: V50 >= 95% (Nominal)",
                "Core: V50 >= 95% (acceptable 90%) nominal",
                "Core: V50 >= 95% nominal, priority 1",
                "Core: V50 >= 95% priority 1 nominal",
                "Core: Rx 50 Gy\nCore: D95% >= 98% nominal",
                "Core: 49 Gy <= Dmean <= 51 Gy nominal"
            })
    void theWordNominalIsReadAndWrittenBack(String text) {
        List<Goal> read = goals(text);
        assertTrue(read.stream().allMatch(Goal::nominal));
        assertEquals(read, goals(GoalFiles.format(GoalFiles.parse(text))));
    }

    /** On a linear dose, a course's dose at a point is Gaussian, with the variance (Σ² + σ²/n) · slope². */
    @ParameterizedTest
    @CsvSource({"Dmax <= 50.6 Gy, 0.6", "Dmean >= 49.5 Gy, 0.5", "V49.5 >= 100%, 0.5"})
    void theShareOfCoursesIsGaussian(String condition, double roomGy) {
        Course course = new Course(ramp(v -> true, new Structure("Point", new int[] {CENTRE})), null);
        SetupErrors errors = new SetupErrors(new Vec3(1, 1, 1), new Vec3(2, 2, 2));
        double deviations = roomGy / Math.sqrt((1 + 4 / 5.0) * (0.09 + 0.04 + 0.0625));
        double share = new Chances(course, errors, 5, 5000, 3)
                .judge(goals("Point: " + condition), Progress.NONE)
                .get(0)
                .share();
        // The logistic approximation of the normal distribution is within 0.01.
        assertEquals(1 / (1 + Math.exp(-1.702 * deviations)), share, 0.025);
    }

    /** Deep in a patient and across one beam, the cloud is a good model, which pins the sign of the isocentre's move. */
    @Test
    void recomputingAgreesWithTheCloudAtAFieldsEdge() {
        Case pelvis = new PelvisPhantom(5, 1, 20).build().withoutBeams();
        Vec3 centre = pelvis.grid()
                .centreMm(pelvis.structure("PTV70")
                        .voxels()[pelvis.structure("PTV70").size() / 2]);
        List<Leaf> leaves = IntStream.range(-6, 6)
                .mapToObj(pair -> new Leaf(5 * pair + 2.5, -40, 0))
                .toList();
        Plan plan = new Plan(
                1,
                List.of(new PlanBeam(
                        Machine.GENERIC.geometry(new BeamAngle(0, 0), 0, centre), List.of(new Aperture(200, leaves)))),
                Machine.GENERIC);
        Course course = Plans.course(pelvis, plan);
        int edge = pelvis.grid().voxelAt(centre);
        List<Dose> cloud = course.scenarios(5).doses();
        List<Dose> recomputed = course.recomputed(Plans.calculator(pelvis, plan), plan, 5, Progress.NONE)
                .doses();
        DoubleSummaryStatistics range =
                recomputed.stream().mapToDouble(dose -> dose.atVoxel(edge)).summaryStatistics();
        assertTrue(range.getMax() > 3 * range.getMin());
        for (int s = 0; s < cloud.size(); s++) {
            assertEquals(cloud.get(s).atVoxel(edge), recomputed.get(s).atVoxel(edge), 0.15 * range.getMax());
        }
    }
}
