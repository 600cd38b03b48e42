package apertura.structures;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.dose.DensityMap;
import apertura.dose.Medium;
import apertura.io.cases.CaseFiles;
import apertura.io.goals.DefinitionLines;
import apertura.io.hdf5.CaseFile;
import apertura.io.plan.Fingerprint;
import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.Contours;
import apertura.model.Ct;
import apertura.model.Curve;
import apertura.model.Definition;
import apertura.model.Formula;
import apertura.model.Grid;
import apertura.model.Machine;
import apertura.model.Progress;
import apertura.model.Provenance;
import apertura.model.RowMap;
import apertura.model.Side;
import apertura.model.Slab;
import apertura.model.Structure;
import apertura.model.Traits;
import apertura.model.Vec3;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;

class DrawingTest {
    private static final Grid GRID = new Grid(100, 100, 60, new Vec3(2, 2, 2), new Vec3(-99, -99, -59));

    /** A water cylinder of 70 mm radius, with a metal rod of 9 mm radius at x = 30, and a box of 40 mm for a target. */
    private static final Case CASE = phantom();

    private static Case phantom() {
        short[] hu = new short[GRID.voxelCount()];
        for (int voxel = 0; voxel < hu.length; voxel++) {
            Vec3 at = GRID.centreMm(voxel);
            hu[voxel] =
                    (short) (Math.hypot(at.x() - 30, at.y()) < 9 ? 3000 : Math.hypot(at.x(), at.y()) < 70 ? 0 : -1000);
        }
        double[] circle = IntStream.range(0, 180)
                .mapToDouble(i -> 70 * (i % 2 == 0 ? Math.cos(i * Math.PI / 90) : Math.sin((i - 1) * Math.PI / 90)))
                .toArray();
        return new Case(
                "phantom",
                GRID,
                RowMap.identity(GRID),
                new Ct(GRID, hu),
                List.of(
                        prism("Body", circle, 60),
                        prism("PTV", new double[] {-20, -60, 20, -60, 20, -20, -20, -20}, 20)),
                List.of(),
                Provenance.of("test"));
    }

    private static Structure prism(String name, double[] outline, double halfMm) {
        List<Slab> slabs = Arrays.stream(GRID.planesMm())
                .filter(z -> Math.abs(z) < halfMm)
                .mapToObj(z -> new Slab(z, z - 1, z + 1, List.of(outline)))
                .toList();
        return Shapes.structure(name, Shapes.contours(slabs, List.of(), false), new Traits(1, "", null), GRID);
    }

    private static Structure made(Case on, String line) {
        List<Definition> definitions = DefinitionLines.of(line).definitions();
        assertEquals(
                definitions,
                DefinitionLines.of(DefinitionLines.format(definitions)).definitions());
        return Definitions.add(on, definitions).structure(definitions.get(0).name());
    }

    private static double[] box(Structure structure) {
        return Stream.of(Shapes.ranges(structure.contours()))
                .flatMapToDouble(range -> DoubleStream.of(range.getMin(), range.getMax()))
                .toArray();
    }

    @Test
    void eachSideMovesByItsOwnMargin() {
        assertArrayEquals(
                new double[] {-30, 23, -70, -20, -30, 24},
                box(made(CASE, "X = PTV + 10 mm (left 3 mm, post 0 mm, superior 0.4 cm)")),
                0.01);
        assertArrayEquals(
                new double[] {-20, 13, -57, -20, -20, 14},
                box(made(CASE, "X = PTV - 0 mm (left 7 mm, anterior 3 mm, superior 6 mm)")),
                0.01);
        // Steiner's formula for a square: its area, four strips and four quarters of ellipses.
        Structure flat = made(CASE, "X = PTV + 0 mm (left 3 mm, right 10 mm, anterior 6 mm, posterior 2 mm)");
        assertEquals(
                40 * (1600 + 40 * 21 + Math.PI / 4 * 13 * 8) / 1000,
                flat.contours().volumeCc(),
                0.03);
    }

    @Test
    void unevenMarginsOnRaggedShapesAgreeWithBruteForce() {
        Random random = new Random(5);
        Grid grid = new Grid(24, 24, 8, new Vec3(2, 2, 3), new Vec3(0, 0, 0));
        for (int round = 0; round < 8; round++) {
            boolean inwards = round % 2 == 1;
            int[] voxels = IntStream.range(0, grid.voxelCount())
                    .filter(voxel -> random.nextDouble() < 0.02 != inwards)
                    .toArray();
            Map<Side, Double> sides = new EnumMap<>(Side.class);
            Stream.of(Side.values()).forEach(side -> sides.put(side, (inwards ? -1 : 1) * (0.3 + random.nextInt(6))));
            Formula.Margin margin = new Formula.Margin(new Formula.Named("A"), 0, sides);
            BitSet set = Masks.of(voxels);
            BitSet found = Masks.margin(grid, set, margin);
            Geometry area = Areas.squares(grid, set, 0);
            Geometry swept = UnevenMargin.of(area, margin, 1, 16);
            for (int trial = 0; trial < 50; trial++) {
                Vec3 at = grid.centreMm(random.nextInt(grid.voxelCount()));
                assertEquals(
                        inwards != (reach(grid, set, margin, at, 2, 3) <= 1),
                        found.get(grid.voxelAt(at)),
                        margin + " " + at);
                Vec3 point = new Vec3(at.x() + 0.07, at.y() + 0.07, 0);
                double reach = reach(grid, set, margin, point, 0.1, 100);
                if (Math.abs(reach - 1) > 0.25) {
                    assertEquals(
                            inwards != (reach <= 1),
                            swept.intersects(Areas.FACTORY.createPoint(new Coordinate(point.x(), point.y()))),
                            margin + " " + point);
                }
            }
        }
    }

    /** The least share of the margin at which it reaches the point: from the inside when outwards, and else from the outside. */
    private static double reach(Grid grid, BitSet set, Formula.Margin margin, Vec3 at, double stepMm, double zStepMm) {
        double least = Double.POSITIVE_INFINITY;
        int steps = (int) (8 / stepMm);
        int zSteps = (int) (8 / zStepMm);
        for (int k = -zSteps; k <= zSteps; k++) {
            for (int j = -steps; j <= steps; j++) {
                for (int i = -steps; i <= steps; i++) {
                    double[] by = {i * stepMm, j * stepMm, k * zStepMm};
                    int voxel = grid.voxelAt(at.plus(new Vec3(by[0], by[1], by[2])));
                    if ((voxel >= 0 && set.get(voxel)) != margin.isInwards()) {
                        double sum = 0;
                        for (int axis = 0; axis < 3; axis++) {
                            double share = by[axis] / margin.widthMm(Side.of(axis, by[axis] > 0 == margin.isInwards()));
                            sum += share * share;
                        }
                        least = Math.min(least, Math.sqrt(sum));
                    }
                }
            }
        }
        return least;
    }

    @Test
    void aThresholdHoldsExactlyThePixelsInItsRange() {
        short[] hu = CASE.ct().hu();
        for (String line :
                List.of("Metal = hu(above 2000)", "Metal = HU > 2000", "Metal = hu(2000 to 3000 HU) & Body")) {
            assertArrayEquals(
                    IntStream.range(0, hu.length)
                            .filter(voxel -> hu[voxel] >= 2000)
                            .toArray(),
                    made(CASE, line).voxels(),
                    line);
        }
        assertArrayEquals(
                IntStream.range(0, hu.length).filter(voxel -> hu[voxel] == 0).toArray(),
                made(CASE, "Water = hu(-100 to 100)").voxels());
        assertTrue(assertThrows(BadInputException.class, () -> made(CASE, "X = hu(2000)"))
                .getMessage()
                .contains("hu(above 2000)"));
    }

    @Test
    void islandsWithinHolesKeepEveryPointOnItsSide() {
        Lattice lattice = new Lattice(0, 0, 1, 1, 40, 40);
        Random random = new Random(3);
        for (double noise : new double[] {0, 1, 5}) {
            double[] field = IntStream.range(0, 1600)
                    .mapToDouble(cell -> Math.cos(Math.hypot(lattice.xMm(cell) - 20, lattice.yMm(cell) - 20))
                            + noise * random.nextGaussian())
                    .toArray();
            Geometry area = Isolines.of(lattice, cell -> field[cell]);
            BitSet inside = new BitSet();
            lattice.inside(Areas.outlines(area), inside::set);
            assertTrue(area.isValid());
            assertArrayEquals(
                    IntStream.range(0, 1600).filter(cell -> field[cell] > 0).toArray(),
                    inside.stream().toArray());
        }
    }

    @Test
    void aBolusAndACouchLieAgainstTheSkinAndAreInTheBeam() {
        Case with = Definitions.add(
                CASE,
                Definitions.withUsualDensities(DefinitionLines.of("B = bolus(PTV, 6 mm)\nC = couch(500 mm, 50 mm)")
                        .definitions()));
        assertEquals(-76, box(with.structure("B"))[2], 0.1);
        assertArrayEquals(new double[] {-250, 250, 70, 120, -60, 60}, box(with.structure("C")), 0.01);
        Curve table = Machine.GENERIC.dosimetry().densities();
        Medium medium = new DensityMap(with, table).medium();
        assertEquals(1, medium.at(new Vec3(1, -73, 1)), 1e-3);
        assertEquals(0.15, medium.at(new Vec3(1, 85, 1)), 1e-3);
        assertEquals(0.15, medium.at(new Vec3(201, 111, 1)), 1e-3, "beyond the CT");
        Medium earlier = new DensityMap(Overrides.imposed(with, List.of()), table).medium();
        assertArrayEquals(
                new DensityMap(CASE, table).medium().values(), earlier.values(), "a plan from before keeps its dose");
    }

    @Test
    void strokesAddAndRemoveTheirOwnAreaOnAnySlice() {
        Sketch line = Sketch.empty(CASE).plus(new Stroke(2, List.of(new Vec3(0, 0, 1), new Vec3(30, 0, 1)), 10, false));
        assertEquals(2 * (300 + 25 * Math.PI) / 1000, line.contours().volumeCc(), 1e-3);
        Sketch holed = line.minus(new Stroke(
                2,
                List.of(new Vec3(10, -2, 1), new Vec3(14, -2, 1), new Vec3(14, 2, 1), new Vec3(10, 2, 1)),
                10,
                true));
        assertEquals(0.032, line.contours().volumeCc() - holed.contours().volumeCc(), 1e-6);
        Sketch sagittal = Sketch.empty(CASE)
                .plus(new Stroke(
                        0,
                        List.of(new Vec3(5, 10, 0), new Vec3(5, 30, 0), new Vec3(5, 30, 8), new Vec3(5, 10, 8)),
                        6,
                        true));
        assertArrayEquals(
                new double[] {2, 8, 10, 30, 0, 8},
                box(new Structure("", new int[0], sagittal.contours(), Traits.NONE)),
                1e-6);
    }

    @Test
    void twoDiscsAreJoinedByASlantedCone() {
        Sketch ends = Sketch.empty(CASE)
                .plus(new Stroke(2, List.of(new Vec3(-20, 0, -9)), 20, false))
                .plus(new Stroke(2, List.of(new Vec3(30, 10, 11)), 40, false));
        Contours cone = ends.interpolated(Progress.NONE).contours();
        double mm3 = IntStream.rangeClosed(0, 10)
                .mapToDouble(i -> 2 * Math.PI * (10 + i) * (10 + i))
                .sum();
        assertEquals(mm3 / 1000, cone.volumeCc(), 0.01 * mm3 / 1000);
        Box middle = Box.of(cone.at(1).orElseThrow().outlines());
        assertArrayEquals(
                new double[] {-10, 20, -10, 20},
                new double[] {middle.left(), middle.right(), middle.front(), middle.back()},
                0.15);
    }

    /** The line was packed by another program, from the manual's description. Saved work holds such lines for good. */
    @Test
    void savedContoursAreReadAsTheManualSays() {
        assertArrayEquals(
                new double[] {-10, 10.5, 0, 20, 0, 2},
                box(made(CASE, "Node = drawn(::eJxjYGB-wQAG7BeABCMQs_3_f-MDRCxABET-__-Ph4HBTwEAspUJag)")),
                1e-9);
    }

    @Test
    void anEditedVersionLeavesTheSourceAndItsPlansAlone(@TempDir Path folder) {
        Structure body = CASE.structure("Body");
        Definition cut = Sketch.of(CASE, body)
                .minus(new Stroke(2, List.of(new Vec3(0, 40, 1)), 20, false))
                .definition("Body", body.traits());
        Case edited = Definitions.add(CASE, DefinitionLines.of(cut.toString()).definitions());
        assertEquals(
                0.2 * Math.PI,
                CASE.volumeCc(body) - edited.volumeCc(edited.structures().get(0)),
                0.02);
        assertEquals(Fingerprint.of(CASE), Fingerprint.of(edited));
        assertEquals(CASE.structures(), Definitions.set(edited, List.of()).structures());
        assertEquals(
                body,
                Overrides.imposed(edited, List.of()).structure("Body"),
                "an earlier plan keeps the outline that its dose rests on");
        Path file = folder.resolve("edited.h5");
        CaseFile.write(edited, file, false, Progress.NONE);
        Case read = CaseFiles.open(file, Progress.NONE);
        assertEquals(Fingerprint.of(CASE), Fingerprint.of(read));
        assertArrayEquals(
                edited.structure("Body").voxels(), read.structure("Body").voxels());
        String damaged = cut.toString().substring(0, 200) + ")";
        assertThrows(BadInputException.class, () -> made(CASE, damaged));
    }
}
