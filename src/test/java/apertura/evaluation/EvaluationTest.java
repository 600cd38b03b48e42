package apertura.evaluation;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.Plans;
import apertura.dose.Dvh;
import apertura.dose.StructureDose;
import apertura.evaluation.quality.Quality;
import apertura.io.goals.GoalFiles;
import apertura.model.Aperture;
import apertura.model.BadInputException;
import apertura.model.Beam;
import apertura.model.BeamAngle;
import apertura.model.BeamGeometry;
import apertura.model.Beamlet;
import apertura.model.Case;
import apertura.model.DoseMatrix;
import apertura.model.GoalResult;
import apertura.model.Grid;
import apertura.model.Leaf;
import apertura.model.Metric;
import apertura.model.Plan;
import apertura.model.PlanBeam;
import apertura.model.Provenance;
import apertura.model.RowMap;
import apertura.model.Structure;
import apertura.model.Unit;
import apertura.model.Vec3;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** One beamlet gives voxel v a dose of v + 1 Gy; each voxel is 0.5 cc. */
class EvaluationTest {
    private static final Grid GRID = new Grid(100, 1, 1, new Vec3(10, 10, 5), new Vec3(0, 0, 0));
    private static final Structure ALL =
            new Structure("All", IntStream.range(0, 100).toArray());
    private static final BeamAngle ANGLE = new BeamAngle(0, 0);
    private static final Plan PLAN =
            new Plan(1, List.of(new PlanBeam(ANGLE, List.of(new Aperture(2, List.of(new Leaf(0, -5, 5)))))));

    private static Case ramp(RowMap rows) {
        float[] values = new float[100];
        for (int i = 0; i < 100; i++) {
            values[i] = (i + 1) / 2f;
        }
        Beam beam = new Beam(
                new BeamGeometry(ANGLE, 0, 1000, new Vec3(0, 0, 0), 6),
                List.of(new Beamlet(0, 0, 10, 10)),
                () -> new DoseMatrix(100, new int[] {0, 100}, ALL.voxels(), values));
        return new Case(
                "ramp",
                GRID,
                rows,
                null,
                List.of(ALL, new Structure("Tail", new int[] {98, 99})),
                List.of(beam),
                Provenance.of("test"));
    }

    @ParameterizedTest
    @CsvSource({
        "V6 >= 95%, 95, 0",
        "V7 >= 95%, 94, 1",
        "V91 <= 10%, 10, 0",
        "V88 <= 10%, 13, 2",
        "V91 <= 4 cc, 5, 1",
        "D95% >= 6 Gy, 6, 0",
        "D94.5% >= 7 Gy, 6, 1",
        "D2cc <= 90 Gy, 97, 7",
        "D0.1cc <= 100 Gy, 100, 0",
        "D999cc >= 1 Gy, 1, 0",
        "Dmax <= 99 Gy, 100, 1",
        "Dmin >= 1 Gy, 1, 0",
        "Dmean <= 50 Gy, 50.5, 0.5"
    })
    void goalValuesFollowTheContract(String condition, double value, double shortfallGy) {
        GoalResult result = Plans.evaluate(ramp(RowMap.identity(GRID)), PLAN, GoalFiles.parse("All: " + condition))
                .results()
                .get(0);
        assertEquals(value, result.value(), 1e-12);
        assertEquals(shortfallGy, result.shortfallGy(), 1e-12);
        assertEquals(shortfallGy == 0, result.met());
    }

    @Test
    void quantilesAndTheDvhMatchSorting() {
        double[] doses = new Random(1)
                .doubles(5000)
                .map(u -> Math.floor(8000 * u * u) / 100 + 0.003)
                .toArray();
        StructureDose dose = new StructureDose(ALL, doses, 1, 1);
        double[] sorted = Arrays.stream(doses).sorted().toArray();
        for (int rank = 1; rank <= doses.length; rank += 37) {
            assertEquals(sorted[doses.length - rank], dose.value(new Metric.DoseAtVolume(rank, Unit.CC)));
        }
        Dvh dvh = dose.dvh();
        for (int point = 0; point < dvh.size(); point++) {
            double gy = dvh.doseGy(point);
            assertEquals(Arrays.stream(doses).filter(d -> d >= gy).count(), dvh.volumeCc(point));
        }
    }

    @Test
    void unknownDoseIsLeftOutAndSharedRowsCountForEachVoxel() {
        Case sampled = ramp(RowMap.of(
                IntStream.range(0, 100).map(v -> v < 30 ? 9 : v < 40 ? 49 : -1).toArray(), 100));
        Evaluation evaluation = Plans.evaluate(sampled, PLAN, GoalFiles.parse("All: Dmean <= 50 Gy"));
        assertEquals(20, evaluation.results().get(0).value(), 1e-12);
        assertEquals(0.4, evaluation.results().get(0).coveredShare(), 1e-12);
        assertEquals(50, evaluation.maxGy());
        assertEquals(1, evaluation.dvhs().size());
        assertThrows(
                BadInputException.class, () -> Plans.evaluate(sampled, PLAN, GoalFiles.parse("Tail: Dmax <= 5 Gy")));
    }

    @Test
    void indicesAndTheHotSpotWarningHaveTheirClosedForms() {
        Evaluation evaluation = Plans.evaluate(ramp(RowMap.identity(GRID)), PLAN, GoalFiles.parse("Tail: V80 >= 95%"));
        assertEquals(2.0 * 2 / (2 * 25), Quality.of(evaluation).orElseThrow().conformity(), 1e-12);
        assertEquals(
                (99.0 - 3) / 51,
                Statistics.of(evaluation.dose().in(ALL).orElseThrow()).homogeneity(),
                1e-12);
        assertTrue(evaluation.warnings().get(0).startsWith("Hot spot of 100.0 Gy (125%"));
    }
}
