package apertura.structures;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.io.goals.DefinitionLines;
import apertura.io.plan.Fingerprint;
import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.Ct;
import apertura.model.Definition;
import apertura.model.Grid;
import apertura.model.Provenance;
import apertura.model.RowMap;
import apertura.model.Slab;
import apertura.model.Structure;
import apertura.model.Traits;
import apertura.model.Vec3;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DefinitionsTest {
    private static final Grid GRID = new Grid(40, 40, 30, new Vec3(2, 2, 3), new Vec3(-39, -39, -43.5));

    private static Case of(Ct ct, Structure... structures) {
        return new Case("test", GRID, RowMap.identity(GRID), ct, List.of(structures), List.of(), Provenance.of("test"));
    }

    private static Case define(Case patientCase, String text) {
        return Definitions.add(patientCase, DefinitionLines.of(text).definitions());
    }

    private static double cc(Case patientCase, String name) {
        return patientCase.volumeCc(patientCase.structure(name));
    }

    private static Structure ball(String name, double xMm, double radiusMm) {
        List<Slab> slabs = new ArrayList<>();
        for (double z = 0.5 - radiusMm; z < radiusMm; z++) {
            double r = Math.sqrt(radiusMm * radiusMm - z * z);
            double[] xy = IntStream.range(0, 240)
                    .mapToDouble(i ->
                            i % 2 == 0 ? xMm + r * Math.cos(i * Math.PI / 120) : r * Math.sin((i - 1) * Math.PI / 120))
                    .toArray();
            slabs.add(new Slab(z, z - 0.5, z + 0.5, List.of(xy)));
        }
        return Shapes.structure(name, Shapes.contours(slabs, List.of(), false), Traits.NONE, GRID);
    }

    private static double ballCc(double radiusMm) {
        return 4 * Math.PI / 3 * Math.pow(radiusMm / 10, 3);
    }

    @Test
    void marginsAndOverlapsOfDrawnBallsHaveTheirClosedForms() {
        Case made = define(of(null, ball("PTV-1", 0, 15), ball("Lt Lung", 15, 15)), """
                Ring = Wide - "PTV-1"   # uses the next line
                Wide = "PTV-1" + 1 cm
                Core = "PTV-1" - 5 mm
                Lens = "PTV-1" & lt lung
                Pair = "PTV-1" | Lt Lung
                """);
        double lens = Math.PI * (4 * 1.5 + 1.5) * 1.5 * 1.5 / 12;
        Map.of(
                        "Wide",
                        ballCc(25),
                        "Ring",
                        ballCc(25) - ballCc(15),
                        "Core",
                        ballCc(10),
                        "Lens",
                        lens,
                        "Pair",
                        2 * ballCc(15) - lens)
                .forEach((name, expected) -> assertEquals(expected, cc(made, name), 0.025 * expected, name));
    }

    @Test
    void marginsOfVoxelsMatchBruteForce() {
        Random random = new Random(3);
        int[] seeds = random.ints(6, 0, GRID.voxelCount()).sorted().toArray();
        Case made = define(of(null, new Structure("Seeds", seeds)), "Out = Seeds + 12 mm\nIn = Out - 4 mm");
        int[] out = IntStream.range(0, GRID.voxelCount())
                .filter(v -> Arrays.stream(seeds)
                        .anyMatch(s -> GRID.centreMm(v).minus(GRID.centreMm(s)).length() <= 12))
                .toArray();
        assertArrayEquals(out, made.structure("Out").voxels());
        int[] in = Arrays.stream(out)
                .filter(v -> IntStream.range(0, 125)
                        .mapToObj(i -> new Vec3(2 * (i % 5 - 2), 2 * (i / 5 % 5 - 2), 3 * (i / 25 - 2)))
                        .filter(step -> step.length() <= 4)
                        .allMatch(step -> made.structure("Out")
                                .contains(GRID.voxelAt(GRID.centreMm(v).plus(step)))))
                .toArray();
        assertArrayEquals(in, made.structure("In").voxels());
        assertTrue(in.length > 100);
    }

    @Test
    void aChangeReachesWhatIsMadeFromIt() {
        Case first = define(of(null, ball("A", 0, 8)), "B = A + 2 mm\nC = B - A\nc: density 0,5");
        Case second = define(first, "B = A + 6 mm");
        assertEquals(ballCc(14) - ballCc(8), cc(second, "C"), 0.4);
        assertEquals(Optional.of(0.5), second.density(second.structure("C")));
        assertSame(second, define(second, DefinitionLines.format(second.definitions())));
        assertEquals(Fingerprint.of(Definitions.set(second, List.of())), Fingerprint.of(second));
    }

    @Test
    void theBodyKeepsItsLungAndLosesTheCouchThatItLiesOn() {
        short[] hu = new short[GRID.voxelCount()];
        List<Integer> body = new ArrayList<>();
        for (int v = 0; v < hu.length; v++) {
            Vec3 p = GRID.centreMm(v);
            double r = Math.hypot(p.x(), p.y() + 6);
            boolean couch = Math.abs(p.x()) < 38
                    && (p.y() == 21 || p.y() == 37 || (Math.abs(p.x()) == 37 && p.y() > 21 && p.y() < 37));
            hu[v] = (short) (r < 14 ? -800 : r < 26 ? 20 : couch ? 300 : -1000);
            if (r < 26) {
                body.add(v);
            }
        }
        Structure found = define(of(new Ct(GRID, hu)), "Skin = body(CT)").structure("Skin");
        assertTrue(body.stream().allMatch(found::contains));
        assertEquals(body.size(), found.size(), 0.03 * body.size());
        assertTrue(Arrays.stream(found.voxels())
                .mapToObj(GRID::centreMm)
                .allMatch(p -> p.y() < 22 && Math.abs(p.x()) < 26));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '/',
            quoteCharacter = '`',
            value = {
                "X = A + 5/needs a unit", "X = A + A/join structures with |", "X = (A | A/not closed",
                        "X = A | A & A/two ways",
                "X = A -/missing at the end", "X = Y/no structure is named", "A = A + 1 mm/already has",
                        "X = A + 3000 mm/200 mm at most",
                "X = body(CT)/no CT", "A: density water/relative to water", "X = X | A/no structure is named"
            })
    void faultsAreNamed(String line, String cause) {
        String message = assertThrows(BadInputException.class, () -> define(of(null, ball("A", 0, 4)), line))
                .getMessage();
        assertTrue(message.contains(cause), message);
    }

    @Test
    void linesReadBackAndGoalsAreLeftAlone() {
        String goals = "PTV: V60 >= 95%\nPTV: Rx = 60 Gy\na=b: Dmax <= 5 Gy\n# X = A\nLow density: Dmax <= 3 Gy\n";
        assertEquals(new DefinitionLines(List.of(), goals), DefinitionLines.of(goals));
        List<Definition> typed = DefinitionLines.of(
                        "“Ring #1” = (“a \"\"b” + 0,5 cm) – \"c|d\";;\r\n\"Hot = \"\"x y\"\" & Z\"")
                .definitions();
        assertEquals(
                "\"Ring #1\" = (\"a \"\"b\" + 5 mm) - \"c|d\"\nHot = \"x y\" & Z\n", DefinitionLines.format(typed));
        assertEquals(typed, DefinitionLines.of(DefinitionLines.format(typed)).definitions());
    }
}
