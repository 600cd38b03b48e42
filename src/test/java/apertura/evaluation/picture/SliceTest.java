package apertura.evaluation.picture;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import apertura.Plans;
import apertura.dose.Dose;
import apertura.model.Aperture;
import apertura.model.Beam;
import apertura.model.BeamAngle;
import apertura.model.BeamGeometry;
import apertura.model.Beamlet;
import apertura.model.Case;
import apertura.model.DoseGrid;
import apertura.model.DoseMatrix;
import apertura.model.DoseStyle;
import apertura.model.Grid;
import apertura.model.Leaf;
import apertura.model.Plan;
import apertura.model.PlanBeam;
import apertura.model.Provenance;
import apertura.model.RowMap;
import apertura.model.Slab;
import apertura.model.Structure;
import apertura.model.Traits;
import apertura.model.Vec3;
import apertura.structures.Shapes;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SliceTest {
    /** Voxels of 2 × 4 × 8 mm, so that a mixed-up axis shows. */
    private static final Grid GRID = new Grid(20, 10, 5, new Vec3(2, 4, 8), new Vec3(-19, -18, -16));

    /** Towards the patient's left, back and head. */
    private static final int HOT = GRID.index(15, 7, 3);

    private static final int UNKNOWN = GRID.index(14, 7, 3);
    private static final int BLACK = 0xff000000;

    @ParameterizedTest
    @CsvSource({"AXIAL, 144, 140", "CORONAL, 144, 68", "SAGITTAL, 140, 68"})
    void doseLiesWhereTheLettersSay(Plane plane, int x, int y) {
        Raster raster = render(plane);
        assertNotEquals(BLACK, raster.argb()[x + 200 * y]);
        assertEquals(BLACK, raster.argb()[200 - x + 200 * y]);
        assertEquals(BLACK, raster.argb()[x + 200 * (200 - y)]);
    }

    @Test
    void aVoxelOfUnknownDoseTakesNoColourFromItsNeighbour() {
        Raster raster = render(Plane.AXIAL);
        assertEquals(BLACK, raster.argb()[139 + 200 * 140]);
        assertNotEquals(BLACK, raster.argb()[140 + 200 * 140]);
    }

    @ParameterizedTest
    @CsvSource({"AXIAL, 144, 140", "CORONAL, 144, 68", "SAGITTAL, 140, 68"})
    void contoursAndDifferencesLieWhereTheLettersSay(Plane plane, int x, int y) {
        List<Slab> slabs = List.of(new Slab(8, 4, 12, List.of(new double[] {8, 6, 14, 6, 14, 14, 8, 14})));
        Structure drawn = Shapes.structure("PTV", Shapes.contours(slabs, List.of(), false), Traits.NONE, GRID);
        Case patientCase =
                new Case("dot", GRID, RowMap.identity(GRID), null, List.of(drawn), List.of(), Provenance.of("test"));
        Dose[] doses = new Dose[2];
        for (int d = 0; d < 2; d++) {
            float[] gy = new float[GRID.voxelCount()];
            Arrays.fill(gy, 30);
            gy[HOT] += 10 * d;
            doses[d] = Dose.stored(patientCase, new DoseGrid(GRID, GRID.planesMm(), gy));
        }
        for (int d = 0; d < 2; d++) {
            int[] argb = new Slice(
                            patientCase,
                            new Viewport(plane, new Vec3(0, 0, 0), 4, 200, 200),
                            Plane.part(GRID.centreMm(HOT), plane.through),
                            CtWindow.SOFT_TISSUE,
                            List.of(),
                            doses[d],
                            doses[1 - d],
                            new DoseScale(DoseStyle.USUAL, List.of(60.0)),
                            Set.of(),
                            1)
                    .render(1)
                    .argb();
            assertEquals(d == 1, (argb[x + 200 * y] >> 16 & 255) > (argb[x + 200 * y] & 255));
            assertEquals(BLACK, argb[200 - x + 200 * y]);
        }
        PlaneValues mask = Section.of(patientCase, drawn, plane, Plane.part(GRID.centreMm(HOT), plane.through))
                .orElseThrow()
                .mask();
        assertArrayEquals(
                plane.cut(GRID, Plane.part(GRID.centreMm(HOT), plane.through), voxel -> drawn.contains(voxel) ? 1 : 0)
                        .orElseThrow()
                        .values(),
                mask.values());
    }

    @ParameterizedTest
    @CsvSource({"AXIAL", "CORONAL", "SAGITTAL"})
    void aLowBathIsShownOnlyWhenAskedForAndNeverBeyondTheSkin(Plane plane) {
        List<Slab> slabs = DoubleStream.of(-8, 0, 8)
                .mapToObj(z -> new Slab(z, z - 4, z + 4, List.of(new double[] {-12, -12, 12, -12, 12, 12, -12, 12})))
                .toList();
        Structure body = Shapes.structure("Body", Shapes.contours(slabs, List.of(), false), Traits.NONE, GRID);
        Case patientCase =
                new Case("box", GRID, RowMap.identity(GRID), null, List.of(body), List.of(), Provenance.of("test"));
        DoseStyle bath = new DoseStyle(
                List.of(), DoseStyle.Level.parse("5 Gy"), DoseStyle.Level.parse("110%"), DoseStyle.Colours.HEAT, 1);
        for (DoseStyle style : List.of(DoseStyle.USUAL, bath)) {
            int[] argb = new Slice(
                            patientCase,
                            new Viewport(plane, new Vec3(0, 0, 0), 4, 200, 200),
                            0,
                            CtWindow.SOFT_TISSUE,
                            List.of(),
                            Dose.ofVoxels(patientCase, voxel -> 5),
                            null,
                            new DoseScale(style, List.of(60.0)),
                            Set.of(Slice.Layer.WASH),
                            1)
                    .render(1)
                    .argb();
            assertEquals(style == bath ? BLACK | style.colours().at(0) : BLACK, argb[146 + 200 * 100]);
            assertEquals(BLACK, argb[149 + 200 * 100]);
        }
    }

    private static Raster render(Plane plane) {
        int[] rows = IntStream.range(0, GRID.voxelCount())
                .map(v -> v == UNKNOWN ? -1 : v)
                .toArray();
        Beam beam = new Beam(
                new BeamGeometry(new BeamAngle(0, 0), 0, 1000, new Vec3(0, 0, 0), 6),
                List.of(new Beamlet(0, 0, 10, 10)),
                () -> new DoseMatrix(rows.length, new int[] {0, 1}, new int[] {HOT}, new float[] {1}));
        Case patientCase = new Case(
                "dot", GRID, RowMap.of(rows, rows.length), null, List.of(), List.of(beam), Provenance.of("test"));
        Plan plan = new Plan(
                1, List.of(new PlanBeam(beam.angle(), List.of(new Aperture(60, List.of(new Leaf(0, -5, 5)))))));
        return new Slice(
                        patientCase,
                        new Viewport(plane, new Vec3(0, 0, 0), 4, 200, 200),
                        Plane.part(GRID.centreMm(HOT), plane.through),
                        CtWindow.SOFT_TISSUE,
                        List.of(),
                        Plans.dose(patientCase, plan),
                        null,
                        new DoseScale(DoseStyle.USUAL, List.of(60.0)),
                        Set.of(Slice.Layer.WASH),
                        1)
                .render(1);
    }
}
