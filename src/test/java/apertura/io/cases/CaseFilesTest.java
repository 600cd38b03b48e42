package apertura.io.cases;

import static apertura.io.Refusals.assertRefused;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.dose.Dose;
import apertura.io.MatWriter;
import apertura.io.TinyPatient;
import apertura.io.files.Folders;
import apertura.io.goals.GoalFiles;
import apertura.io.hdf5.CaseFile;
import apertura.io.plan.Fingerprint;
import apertura.model.Beam;
import apertura.model.BeamAngle;
import apertura.model.Case;
import apertura.model.Grid;
import apertura.model.Progress;
import apertura.model.Provenance;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CaseFilesTest {
    @TempDir
    Path temp;

    private static Case open(Path path) {
        return CaseFiles.open(path, Progress.NONE);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "h5py.h5",
                "h5py-odd.h5",
                "version-1.h5",
                "cort",
                "portpy",
                "matrad.mat",
                "matrad-old.mat",
                "matrad-v73.mat",
                "cerr.mat",
                "cerr-ffs-old.mat",
                "cerr-hfp-runs.mat",
                "cerr-ffp-contours.mat",
                "cerr-many.mat",
                "cerr-remote.mat"
            })
    void everyFormatGivesTheSamePatientAndSurvivesImport(String name) {
        Case source = TinyPatient.open(name);
        TinyPatient.assertIs(source);
        Path file = temp.resolve("case.h5");
        CaseFile.write(
                CaseFiles.open(TinyPatient.path(name), new ImportOptions(true, 0), Progress.NONE),
                file,
                false,
                Progress.NONE);
        TinyPatient.assertIs(open(file));
        assertEquals(Fingerprint.of(source), Fingerprint.of(open(file)));
        assertEquals(source.patient().anonymised(), open(file).patient());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "bad/nan.h5|gantry 90: beamlet 0 has a dose of NaN",
                "bad/negative.h5|negative dose",
                "bad/row.h5|row index 72, out of range",
                "bad/voxel.h5|structure Target: the index 4294967300 is out of range",
                "bad/newer.h5|newer release",
                "bad/link.h5|link to another file",
                "bad/grid.h5|above the limit",
                "bad/inflates.h5|inflates past its declared size",
                "bad/declares.h5|declares 2000000000 values",
                "bad/protons.mat|uses protons",
                "bad/no-dij.mat|has no dij",
                "bad/no-beamlets.mat|no beamlets",
                "bad/escape.mat|leads out of the case's folder",
                "cort/Body_VOILIST.mat|open its folder",
                "make.py|not a case",
                "absent.h5|no such file",
                "bad|neither CORT's"
            })
    void refusalsNameTheFileAndTheCause(String name, String cause) {
        assertRefused(() -> TinyPatient.open(name), TinyPatient.path(name).toString(), cause);
    }

    @ParameterizedTest
    @ValueSource(strings = {"matrad.mat", "matrad-old.mat", "matrad-v73.mat"})
    void matRadOffersItsFractionsAndObjectives(String name) {
        Provenance provenance = TinyPatient.open(name).provenance();
        assertEquals(30, provenance.fractions());
        assertEquals("Müller^Jo", provenance.patient().name());
        assertEquals(
                "Target: Rx 60 Gy\nTarget: V57 >= 95%\nRückenmark: Dmax <= 45 Gy\n",
                GoalFiles.format(provenance.suggestedGoals()));
        assertTrue(provenance.notes().toString().contains("Body (EUD)"));
    }

    @Test
    void severalEntriesNeedAChoice() {
        Path path = TinyPatient.path("cerr-entries.mat");
        assertEquals(
                List.of(new Choice(2, "pair, 2 beams"), new Choice(3, "all, 3 beams")),
                CaseFiles.choices(path, ImportOptions.DEFAULT));
        assertEquals(List.of(), CaseFiles.choices(TinyPatient.path("cerr.mat"), ImportOptions.DEFAULT));
        assertRefused(() -> open(path), "--im", "2: pair", "3: all");
        assertRefused(() -> CaseFiles.open(path, new ImportOptions(false, 1), Progress.NONE), "no IM entry 1");
        TinyPatient.assertIs(CaseFiles.open(path, new ImportOptions(false, 3), Progress.NONE));
        assertEquals(
                2,
                CaseFiles.open(path, new ImportOptions(false, 2), Progress.NONE)
                        .beams()
                        .size());
    }

    @Test
    void aSampledVoxelTakesANeighboursDoseUnlessAFinerStructureHoldsIt() {
        Case c = TinyPatient.open("cerr-sampled.mat");
        Dose dose = TinyPatient.dose(c, 1, 2);
        Grid grid = c.grid();
        for (int v : c.structure("Body").voxels()) {
            boolean exact = c.structure("Target").contains(v) || (grid.ix(v) % 2 == 0 && grid.iy(v) % 2 == 0);
            int reach = exact ? 0 : 1;
            assertTrue(
                    IntStream.range(0, grid.voxelCount())
                            .anyMatch(n -> grid.iz(n) == grid.iz(v)
                                    && Math.abs(grid.ix(n) - grid.ix(v)) <= reach
                                    && Math.abs(grid.iy(n) - grid.iy(v)) <= reach
                                    && TinyPatient.gy(1, 2, n) == dose.atVoxel(v)),
                    "voxel " + v);
        }
        assertEquals(8, c.rows().covered(c.dosedStructure("Rückenmark")));
    }

    @Test
    void aStructureWithoutBeamletsHasNoDoseExceptWhereOthersCoverIt() {
        Case c = TinyPatient.open("cerr-undosed.mat");
        assertEquals(1, c.rows().covered(c.structure("Target")));
        assertTrue(Double.isNaN(TinyPatient.dose(c, 0, 1).atVoxel(0)));
        assertTrue(c.provenance().notes().toString().contains("Target has no beamlets"));
    }

    @Test
    void archivesOpenAsWhatTheyHold() throws IOException {
        byte[] mat = Files.readAllBytes(TinyPatient.path("cerr.mat"));
        Path bz2 = Files.write(temp.resolve("plan.mat.bz2"), bzip2(mat));
        TinyPatient.assertIs(open(bz2));
        TinyPatient.assertIs(
                open(Files.write(temp.resolve("plan.mat.zip"), zip(mat, "../../plan.mat", "__MACOSX/._plan.mat"))));
        assertRefused(
                () -> open(Files.write(temp.resolve("two.zip"), zip(mat, "a.mat", "b.mat"))), "several MAT files");
        Path tar = temp.resolve("plan.tar");
        try (TarArchiveOutputStream out = new TarArchiveOutputStream(Files.newOutputStream(tar))) {
            out.putArchiveEntry(new TarArchiveEntry(bz2, "plan.mat.bz2"));
            Files.copy(bz2, out);
            out.closeArchiveEntry();
        }
        TinyPatient.assertIs(open(tar));
    }

    static byte[] bzip2(byte[] bytes) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new BZip2CompressorOutputStream(packed)) {
            out.write(bytes);
        }
        return packed.toByteArray();
    }

    static byte[] zip(byte[] bytes, String... names) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (ZipOutputStream out = new ZipOutputStream(packed)) {
            for (String name : names) {
                out.putNextEntry(new ZipEntry(name));
                out.write(bytes);
            }
        }
        return packed.toByteArray();
    }

    @Test
    void anArchiveThatUnpacksTooFarIsRefused() throws IOException {
        byte[] stream = bzip2(new byte[10 << 20]);
        ByteArrayOutputStream joined = new ByteArrayOutputStream();
        for (int i = 0; i < 1000; i++) {
            joined.write(stream);
        }
        assertRefused(
                () -> open(Files.write(temp.resolve("big.mat.bz2"), joined.toByteArray())), "unpacks to more than");
    }

    @Test
    void aCortFolderOpensAsItIsDownloaded() throws IOException {
        Path folder = TinyPatient.copy("cort", temp);
        for (Path file : Folders.list(folder)) {
            Files.move(
                    file,
                    folder.resolve(file.getFileName()
                            .toString()
                            .replace("270_Couch0", "270_Couch-20")
                            .toLowerCase(Locale.ROOT)));
        }
        Files.writeString(folder.resolve("._Body_VOILIST.mat"), "left by macOS");
        Files.writeString(folder.resolve("readme.txt"), "about");
        Path info = folder.resolve("ctvoxel_info.txt");
        Files.writeString(
                info,
                Files.readString(info).replace(", ", "; ").replace('.', ',').replace("\n", "\r\n\r\n"),
                StandardCharsets.UTF_16);
        Case c = open(temp);
        assertEquals(new BeamAngle(270, -20), c.beams().get(0).angle());
        assertEquals(TinyPatient.GRID, c.grid());
        assertEquals(TinyPatient.gy(2, 1, 8), TinyPatient.dose(c, 0, 1).atVoxel(8));
        Files.delete(folder.resolve("gantry0_couch0_d.mat"));
        assertRefused(() -> open(folder), "gantry0_couch0_beaminfo.mat has no _D.mat");
    }

    @Test
    void aPortPyAngleThatRepeatsIsKeptAtThePlannersIsocentre() throws IOException {
        Path folder = TinyPatient.copy("portpy", temp);
        Path twin = folder.resolve("Beams/Beam_9_MetaData.json");
        String text = Files.readString(twin)
                .replace("\"gantry_angle\": 90", "\"gantry_angle\": 0")
                .replace("\"6\"", "\"6X-FFF\"");
        Files.writeString(twin, text);
        Path file = temp.resolve("case.h5");
        CaseFile.write(open(folder), file, false, Progress.NONE);
        List<Beam> beams = open(file).beams();
        assertEquals(
                List.of(1, 2, 0),
                beams.stream().map(beam -> beam.angle().occurrence()).toList());
        assertEquals(
                List.of(false, true, false),
                beams.stream().map(beam -> beam.geometry().unflattened()).toList());

        Files.writeString(twin, text.replace("-4.0", "-1.0"));
        assertEquals(
                List.of(new BeamAngle(0, 0), new BeamAngle(270, 0)),
                open(folder).beams().stream().map(Beam::angle).toList());
    }

    @Test
    void aCortMatrixThatKeepsToItsStructuresSaysNothingOfTheRest() throws IOException {
        Path folder = TinyPatient.copy("cort", temp);
        assertTrue(open(folder).rows().isIdentity());
        // The body leaves out the last of six columns, which are the last 4 of each slice's 24 rows.
        double[] column =
                IntStream.range(0, 72).mapToDouble(row -> row % 24 < 20 ? 1 : 0).toArray();
        for (int gantry : new int[] {0, 90, 270}) {
            MatWriter.write(
                    folder.resolve("Gantry" + gantry + "_Couch0_D.mat"),
                    MatWriter.struct("D", new MatWriter.Sparse(Collections.nCopies(4, column))));
        }
        Dose dose = TinyPatient.dose(open(folder), 0, 0);
        assertEquals(List.of(1.0, Double.NaN), List.of(dose.atVoxel(4), dose.atVoxel(5)));
    }

    @Test
    void aPortPyPathCannotLeaveTheFolder() throws IOException {
        Path folder = TinyPatient.copy("portpy", temp);
        Files.move(folder.resolve("CT_Data.h5"), temp.resolve("CT_Data.h5"));
        Path metadata = folder.resolve("CT_MetaData.json");
        String text = Files.readString(metadata);
        for (String outside : List.of("../", "..\\\\", temp.toString().replace('\\', '/') + "/")) {
            Files.writeString(metadata, text.replace("CT_Data", outside + "CT_Data"));
            assertRefused(() -> open(folder), "CT_MetaData.json", "leads out");
        }
    }

    @Test
    void criteriaInAPortPyFolderDefineStructuresAndOfferGoals() throws IOException {
        Path folder = TinyPatient.copy("portpy", temp);
        Files.writeString(folder.resolve("protocol.json"), """
                {"pres_per_fraction_gy": 2, "num_of_fractions": 30, "criteria": [
                 {"type": "max_dose", "constraints": {"limit_dose_perc": 50},
                  "parameters": {"structure_name": "Rest", "structure_def": "Body - (Target | Rückenmark)"}},
                 {"type": "max_dose", "constraints": {"limit_dose_gy": 9},
                  "parameters": {"structure_name": "Ring", "structure_def": "(Target + 5) - Target"}}]}""");
        Case c = open(folder);
        assertEquals(60 - 15, c.structure("Rest").size());
        assertEquals(30, c.provenance().fractions());
        assertEquals(
                "Rest: Dmax <= 30 Gy priority 1\n",
                GoalFiles.format(c.provenance().suggestedGoals()));
        assertTrue(c.provenance().notes().toString().contains("Ring was not made"));
    }
}
