package apertura.evaluation.quality;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.delivery.Delivery;
import apertura.dose.DoseCalculator;
import apertura.evaluation.Evaluation;
import apertura.io.goals.GoalFiles;
import apertura.model.Aperture;
import apertura.model.Beam;
import apertura.model.BeamAngle;
import apertura.model.BeamGeometry;
import apertura.model.Beamlet;
import apertura.model.Case;
import apertura.model.DoseMatrix;
import apertura.model.GoalResult;
import apertura.model.Grid;
import apertura.model.Leaf;
import apertura.model.Machine;
import apertura.model.Plan;
import apertura.model.PlanBeam;
import apertura.model.Provenance;
import apertura.model.RowMap;
import apertura.model.Structure;
import apertura.model.Target;
import apertura.model.Vec3;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class QualityTest {
    /** A row of 1 cc voxels with the doses below; High lies within Low. */
    private static Evaluation row(float... gy) {
        Grid grid = new Grid(gy.length, 1, 1, new Vec3(10, 10, 10), new Vec3(0, 0, 0));
        int[] all = IntStream.range(0, gy.length).toArray();
        Beam beam = new Beam(
                new BeamGeometry(new BeamAngle(0, 0), 0, 1000, new Vec3(0, 0, 0), 6),
                List.of(new Beamlet(0, 0, 10, 10)),
                () -> new DoseMatrix(gy.length, new int[] {0, gy.length}, all, gy));
        Case patientCase = new Case(
                "row",
                grid,
                RowMap.identity(grid),
                null,
                List.of(
                        new Structure("High", new int[] {0, 1}),
                        new Structure("Low", new int[] {2, 3}),
                        new Structure("Body", all)),
                List.of(beam),
                Provenance.of("test"));
        return Evaluation.of(
                DoseCalculator.onMatrices(patientCase).dose(List.of(beam), List.of(new double[] {1})),
                GoalFiles.parse("High: Rx 70 Gy\nLow: Rx 50 Gy"));
    }

    @Test
    void eachFigureMatchesItsDefinition() {
        Quality quality = Quality.of(row(77, 70, 67, 50, 48, 40, 20, 30, 10)).orElseThrow();
        assertEquals(2.0 * 2 / (2 * 3), quality.conformity(70), 1e-9);
        assertEquals(4.0 * 4 / (4 * 5), quality.conformity(50), 1e-9, "the higher target counts as wanted");
        assertEquals(7.0 / 4, quality.gradientIndex(), 1e-9);
        assertEquals(7.0 / 77, quality.homogeneity(), 1e-9);
        assertEquals(
                new Quality.FarSpot(30, 30.0 / 70, new Vec3(70, 0, 0)), quality.far(), "20 mm away is not yet far");
        assertEquals(List.of(), quality.criticism(List.of()));
    }

    @Test
    void aStreakIsCalledPoorThoughTheTargetsAreCovered() {
        Evaluation streak = row(70, 70, 50, 50, 10, 10, 10, 66, 10);
        assertTrue(streak.implied().stream().allMatch(GoalResult::met));
        Quality streaked = Quality.of(streak).orElseThrow();
        List<BeamAngle> three = List.of(new BeamAngle(0, 0), new BeamAngle(120, 0), new BeamAngle(240, 0));
        assertTrue(streaked.criticism(three)
                .get(0)
                .matches("A hot spot of .* \\(94% of the prescription\\) lies in normal tissue.*"));
        assertEquals(List.of(), streaked.criticism(List.of(new BeamAngle(305, 0), new BeamAngle(130, 0))), "tangents");
    }

    @Test
    void complexityMatchesAHandCalculation() {
        List<Beamlet> beamlets = IntStream.range(0, 12)
                .mapToObj(i -> new Beamlet(10 * (i % 4) + 5, 10 * (i / 4) + 5, 10, 10))
                .toList();
        Beam beam = new Beam(
                new BeamGeometry(new BeamAngle(0, 0), 0, 1000, new Vec3(0, 0, 0), 6),
                beamlets,
                () -> new DoseMatrix(1, new int[13], new int[0], new float[0]));
        Grid grid = new Grid(1, 1, 1, new Vec3(1, 1, 1), new Vec3(0, 0, 0));
        Structure target = new Structure("PTV", new int[] {0});
        Case patientCase =
                new Case("c", grid, RowMap.identity(grid), null, List.of(target), List.of(beam), Provenance.of("test"));
        Aperture rectangle = new Aperture(300, List.of(new Leaf(5, 0, 40), new Leaf(15, 0, 40), new Leaf(25, 0, 40)));
        Aperture stairs = new Aperture(100, List.of(new Leaf(5, 0, 10), new Leaf(15, 10, 20), new Leaf(25, 20, 40)));
        Plan plan = new Plan(2, List.of(new PlanBeam(beam.angle(), List.of(rectangle, stairs))));
        Machine machine = new Machine("M", 0, List.of(), Machine.Limits.NONE, Machine.Speeds.TYPICAL, 1);
        Complexity figures = Complexity.of(Delivery.of(patientCase, plan, machine), 2, List.of(new Target(target, 4)));
        assertEquals(100, figures.muPerGy(), 1e-9);
        assertEquals(0.75 * 80 / 1200 + 0.25 * 80 / 400, figures.edgePerMm(), 1e-9);
        assertEquals(0.75 + 0.25 * 0.5 * 0.5 * 400 / 1200, figures.modulationScore(), 1e-9);
        assertEquals(100.0 * 400 / (300 * 1200 + 100 * 400), figures.smallShare(), 1e-9);
    }
}
