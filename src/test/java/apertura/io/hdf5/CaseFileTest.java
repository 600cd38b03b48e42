package apertura.io.hdf5;

import static apertura.io.Refusals.assertRefused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.io.TinyPatient;
import apertura.io.caseassembly.Columns;
import apertura.io.files.MappedFile;
import apertura.io.files.NumberSource;
import apertura.io.goals.GoalFiles;
import apertura.model.Beam;
import apertura.model.BeamAngle;
import apertura.model.BeamGeometry;
import apertura.model.Beamlet;
import apertura.model.Case;
import apertura.model.Ct;
import apertura.model.DoseMatrix;
import apertura.model.Grid;
import apertura.model.Note;
import apertura.model.Patient;
import apertura.model.PatientPosition;
import apertura.model.Progress;
import apertura.model.Provenance;
import apertura.model.RowMap;
import apertura.model.Structure;
import apertura.model.Vec3;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CaseFileTest {
    @TempDir
    Path temp;

    private static Case random(Random random) {
        Grid grid = new Grid(
                1 + random.nextInt(7),
                1 + random.nextInt(5),
                1 + random.nextInt(4),
                new Vec3(1 + random.nextDouble(), 2, 3),
                new Vec3(random.nextGaussian(), -4, 0));
        int rowCount = random.nextBoolean() ? grid.voxelCount() : 1 + random.nextInt(200);
        RowMap rows = rowCount == grid.voxelCount()
                ? RowMap.identity(grid)
                : RowMap.of(random.ints(grid.voxelCount(), -1, rowCount).toArray(), rowCount);
        List<Structure> structures = IntStream.range(0, 1 + random.nextInt(13))
                .mapToObj(s -> new Structure(
                        "Ω \"" + s + "\" ",
                        IntStream.range(0, grid.voxelCount())
                                .filter(v -> random.nextInt(4) == 0)
                                .toArray()))
                .toList();
        List<Beam> beams = new ArrayList<>();
        for (int b = random.nextInt(12); b >= 0; b--) {
            List<Beamlet> beamlets = IntStream.range(0, random.nextInt(5))
                    .mapToObj(j -> new Beamlet(10 * j, -2.5, random.nextBoolean() ? 5 : 10, 5))
                    .toList();
            Columns columns = new Columns(beamlets.size(), 100);
            for (int j = 0; j < beamlets.size(); j++) {
                random.ints(random.nextInt(10), 0, rowCount).forEach(row -> columns.add(row, random.nextFloat()));
                columns.endColumn();
            }
            beams.add(new Beam(
                    new BeamGeometry(new BeamAngle(b * 7.3, b % 2 * 10), b % 3, 1000, grid.originMm(), b % 2 * 6),
                    beamlets,
                    () -> columns.matrix(rowCount)));
        }
        short[] hu = {(short) random.nextInt(), 0, -1000, 1, 2, 3};
        Ct ct = random.nextBoolean() ? null : new Ct(new Grid(1, 2, 3, grid.spacingMm(), grid.spacingMm()), hu);
        Patient patient = new Patient("Åse^李", "7", PatientPosition.values()[random.nextInt(4)], "1.2", "1.3");
        return new Case(
                "näme",
                grid,
                rows,
                ct,
                structures,
                beams,
                new Provenance(
                        "test",
                        patient,
                        random.nextInt(3),
                        List.of(Note.of("One."), Note.warning("Two ≥ one.")),
                        GoalFiles.parse("A: Rx 2 Gy\nB: Dmax < 1 Gy priority 1")));
    }

    private static List<Object> content(Case c) {
        List<Object> content = new ArrayList<>(
                List.of(c.name(), c.grid(), c.provenance(), c.rows().rowCount()));
        content.add(IntStream.range(0, c.grid().voxelCount())
                .mapToObj(c.rows()::rowOf)
                .toList());
        content.add(c.ct() == null ? "" : c.ct().grid() + Arrays.toString(c.ct().hu()));
        c.structures().forEach(s -> content.add(s.name() + Arrays.toString(s.voxels())));
        for (Beam beam : c.beams()) {
            content.addAll(List.of(beam.geometry(), beam.beamlets()));
            DoseMatrix.Column column = beam.matrix().newColumn();
            for (int j = 0; j < beam.beamlets().size(); j++) {
                content.add(IntStream.range(0, column.read(j).size())
                        .mapToObj(i -> column.rows()[i] + ":" + column.values()[i])
                        .toList());
            }
        }
        return content;
    }

    @Test
    void randomCasesComeBackWhole() {
        for (int seed = 0; seed < 60; seed++) {
            Case c = random(new Random(seed));
            Path path = temp.resolve(seed + ".h5");
            CaseFile.write(c, path, seed % 2 == 0, Progress.NONE);
            assertEquals(content(c), content(CaseFile.read(path, Progress.NONE)), "seed " + seed);
        }
    }

    @Test
    void aFailedWriteKeepsTheEarlierFileAndLeavesNothing() throws IOException {
        Path path = Files.writeString(temp.resolve("case.h5"), "earlier");
        assertThrows(
                CancellationException.class,
                () -> CaseFile.write(TinyPatient.open("cort"), path, false, (task, fraction) -> {
                    if (fraction > 0.5) {
                        throw new CancellationException();
                    }
                }));
        assertEquals("earlier", Files.readString(path));
        assertArrayEquals(new String[] {"case.h5"}, temp.toFile().list());
    }

    @Test
    void aLongColumnReadsTheSameBeforeAndAfterAnInterrupt() {
        Grid grid = new Grid(50, 50, 30, new Vec3(1, 1, 1), new Vec3(0, 0, 0));
        int[] rows = IntStream.range(0, grid.voxelCount()).toArray();
        float[] values = new float[rows.length];
        Arrays.stream(rows).forEach(row -> values[row] = row + 0.5f);
        Beam beam = new Beam(
                new BeamGeometry(new BeamAngle(0, 0), 0, 1000, grid.originMm(), 0),
                List.of(new Beamlet(0, 0, 5, 5), new Beamlet(5, 0, 5, 5)),
                () -> new DoseMatrix(rows.length, new int[] {0, 7, rows.length}, rows, values));
        Path path = temp.resolve("long.h5");
        CaseFile.write(
                new Case(
                        "long",
                        grid,
                        RowMap.identity(grid),
                        null,
                        List.of(new Structure("all", rows)),
                        List.of(beam),
                        Provenance.of("test")),
                path,
                false,
                Progress.NONE);
        DoseMatrix matrix = CaseFile.read(path, Progress.NONE).beams().get(0).matrix();
        for (boolean interrupted : new boolean[] {false, true, false}) {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
            DoseMatrix.Column column = matrix.newColumn().read(1);
            assertEquals(interrupted, Thread.interrupted());
            assertArrayEquals(Arrays.copyOfRange(rows, 7, rows.length), column.rows());
            assertArrayEquals(Arrays.copyOfRange(values, 7, rows.length), column.values());
        }
    }

    @Test
    void anInterruptedThreadDoesNotCloseTheFile() throws IOException {
        HdfNode root = HdfNode.root(MappedFile.open(TinyPatient.path("h5py-odd.h5")));
        Thread.currentThread().interrupt();
        try {
            assertEquals(-300, root.get("ct").numbers().all().get(0));
        } finally {
            assertTrue(Thread.interrupted());
        }
    }

    @Test
    void anyRangeOfAChunkedCubeCanBeRead() throws IOException {
        NumberSource chunked = HdfNode.root(MappedFile.open(TinyPatient.path("h5py-odd.h5")))
                .get("ct")
                .numbers();
        NumberSource plain = HdfNode.root(MappedFile.open(TinyPatient.path("h5py.h5")))
                .get("ct")
                .numbers();
        for (int from = 0; from < 72; from++) {
            for (int count = 0; from + count <= 72; count += 5) {
                assertArrayEquals(
                        plain.read(from, count).doubles(),
                        chunked.read(from, count).doubles());
            }
        }
    }

    @Test
    void aCutFileIsRefusedAtOnce() throws IOException {
        byte[] bytes = Files.readAllBytes(TinyPatient.path("version-1.h5"));
        Path cut = Files.write(temp.resolve("cut.h5"), Arrays.copyOf(bytes, bytes.length - 1));
        assertRefused(() -> CaseFile.read(cut, Progress.NONE), "cut.h5", "cut short");
    }
}
