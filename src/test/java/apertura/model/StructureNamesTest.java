package apertura.model;

import static apertura.io.Refusals.assertRefused;
import static org.junit.jupiter.api.Assertions.assertEquals;

import apertura.io.goals.GoalFiles;
import java.util.List;
import org.junit.jupiter.api.Test;

class StructureNamesTest {
    private static final Case CASE = patient();

    private static Case patient() {
        Grid grid = new Grid(3, 1, 1, new Vec3(1, 1, 1), new Vec3(0, 0, 0));
        Beam beam = new Beam(
                new BeamGeometry(new BeamAngle(0, 0), 0, 1000, grid.originMm(), 0),
                List.of(new Beamlet(0, 0, 5, 5)),
                () -> new DoseMatrix(1, new int[] {0, 1}, new int[] {0}, new float[] {1}));
        List<Structure> structures = List.of(
                new Structure("PTV_68", new int[] {0, 1}),
                new Structure("Lung L", new int[] {0}),
                new Structure("lung-l", new int[] {0}),
                new Structure("Couch", new int[] {1, 2}),
                new Structure("Marker", new int[0]));
        return new Case(
                "case",
                grid,
                RowMap.of(new int[] {0, -1, -1}, 1),
                null,
                structures,
                List.of(beam),
                Provenance.of("test"));
    }

    @Test
    void anExactNameWinsAndALooseOneMustBeUnique() {
        assertEquals("PTV_68", CASE.structure("ptv 68").name());
        assertEquals("lung-l", CASE.structure("lung-l").name());
        assertRefused(() -> CASE.structure("LungL"), "several", "Lung L, lung-l");
        assertRefused(() -> CASE.structure("PTV6"), "no structure", "PTV_68");
    }

    @Test
    void aGoalNeedsAVoxelWhoseDoseIsKnown() {
        assertEquals(1, CASE.rows().covered(CASE.dosedStructure("PTV68")));
        assertRefused(() -> GoalFiles.parse("Couch: Dmax <= 1 Gy").check(CASE), "no dose data");
        assertRefused(() -> GoalFiles.parse("Marker: Dmax <= 1 Gy").check(CASE), "is empty");
    }
}
