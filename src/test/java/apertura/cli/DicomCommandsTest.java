package apertura.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.dose.phantom.PelvisPhantom;
import apertura.io.cases.CaseFiles;
import apertura.io.dicom.Exported;
import apertura.io.files.Folders;
import apertura.io.hdf5.CaseFile;
import apertura.model.Beam;
import apertura.model.BeamAngle;
import apertura.model.BeamGeometry;
import apertura.model.Beamlet;
import apertura.model.Case;
import apertura.model.DoseMatrix;
import apertura.model.GoalSet;
import apertura.model.Patient;
import apertura.model.PatientPosition;
import apertura.model.Progress;
import apertura.model.Provenance;
import apertura.model.Vec3;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class DicomCommandsTest {
    private static final String GOALS = """
            Ring = (PTV + 5 mm) - PTV
            Ring: density 0.5
            PTV: Dmean >= 49 Gy
            Ring: Dmax <= 55 Gy
            """;

    @TempDir
    Path temp;

    private StringWriter out = new StringWriter();
    private StringWriter err = new StringWriter();

    private int run(Object... args) {
        out = new StringWriter();
        err = new StringWriter();
        return Main.run(
                new PrintWriter(out),
                new PrintWriter(err),
                Arrays.stream(args).map(Object::toString).toArray(String[]::new));
    }

    private void succeed(Object... args) {
        assertEquals(0, run(args), err.toString());
    }

    private JsonNode json(Object... args) throws IOException {
        succeed(Stream.concat(Arrays.stream(args), Stream.of("--json")).toArray());
        return new ObjectMapper().readTree(out.toString());
    }

    private void refused(String cause, Object... args) {
        assertEquals(2, run(args));
        assertTrue(err.toString().contains(cause), err.toString());
    }

    private static List<String> names(Path folder) throws IOException {
        return Folders.list(folder).stream()
                .map(file -> file.getFileName().toString())
                .toList();
    }

    private static String text(Path file) throws IOException {
        return Files.readString(file, StandardCharsets.ISO_8859_1);
    }

    @Test
    void theCaseFileHoldsAllThatTheFolderDoes() throws IOException {
        Path folder = Exported.whole(temp.resolve("clinic"));
        Path goals = Files.writeString(temp.resolve("goals.txt"), GOALS);
        Path file = temp.resolve("case.h5");
        succeed("import", folder, "-o", file, "--goals", goals, "--compress");
        assertEquals(json("info", folder, "--goals", goals), json("info", file));
        assertEquals(
                CaseFiles.open(folder, Progress.NONE).clinic().ctSliceUids(),
                CaseFiles.open(file, Progress.NONE).clinic().ctSliceUids());
        JsonNode judged = json("evaluate", folder, folder.resolve("rd"), "--goals", goals);
        assertEquals(judged, json("evaluate", file, "rd", "--goals", goals));
        assertEquals(50, judged.at("/goals/0/value").asDouble(), 0.01);
        assertFalse(judged.at("/goals/1/met").asBoolean());
        assertEquals(
                List.of(2, 4),
                List.of(judged.get("angles").asInt(), judged.get("apertures").asInt()));
        succeed("import", folder, "-o", file, "--anonymise", "--overwrite");
        assertFalse(text(file).contains("Roe") || text(file).contains("1.2.3."));
    }

    @Test
    void whatCannotBeDoneSaysWhy() throws IOException {
        Path folder = Exported.whole(temp.resolve("clinic"));
        Path goals = Files.writeString(temp.resolve("goals.txt"), GOALS);
        Path structures = Files.createDirectory(temp.resolve("no CT"));
        Files.copy(folder.resolve("rs"), structures.resolve("rs"));
        refused("nor a CT", "plan", structures, "--goals", goals, "-o", temp.resolve("plan.json"));
        refused("holds no dose", "evaluate", folder, folder.resolve("rp"), "--goals", goals);
        refused("rs", "import", folder, "-o", folder.resolve("rs"), "--overwrite");
        Path relative = Exported.relativeDose(temp.resolve("relative"));
        refused("--reference-dose", "evaluate", folder, relative, "--goals", goals);
        assertEquals(
                100,
                json("evaluate", folder, relative, "--goals", goals, "--reference-dose", 2)
                        .at("/goals/0/value")
                        .asDouble(),
                0.02);
        Exported.secondSet(folder);
        Files.delete(folder.resolve("rp"));
        refused("--choose:\n  1: rs (3 structures)", "info", folder);
        assertEquals(
                "Other",
                json("info", folder, "--choose", 2).at("/structures/0/name").asText());
        assertEquals(
                "rd",
                json("info", folder.resolve("rs"), "--with", folder.resolve("rd"))
                        .at("/plans/0/name")
                        .asText());
    }

    @Test
    void anExportAttachesToTheClinicsFilesAndKeepsTheirContours() throws IOException {
        Path folder = Exported.whole(temp.resolve("clinic"));
        Case read = CaseFiles.open(folder, Progress.NONE);
        int[] voxels = read.structure("PTV").voxels();
        float[] gy = new float[voxels.length];
        Arrays.fill(gy, 1);
        Beam beam = new Beam(
                new BeamGeometry(new BeamAngle(0, 0), 0, 1000, new Vec3(0, 0, 0), 6),
                List.of(new Beamlet(0, 0, 10, 10)),
                () -> new DoseMatrix(read.grid().voxelCount(), new int[] {0, gy.length}, voxels, gy));
        Path file = temp.resolve("case.h5");
        CaseFile.write(
                new Case(
                        "c",
                        read.grid(),
                        read.rows(),
                        read.ct(),
                        read.structures(),
                        List.of(beam),
                        read.provenance(),
                        read.clinic(),
                        List.of()),
                file,
                false,
                Progress.NONE);
        Path plan = Files.writeString(temp.resolve("plan.json"), """
                {"format": "apertura-plan", "version": 1, "fractions": 2, "beams": [{"gantryDeg": 0, "couchDeg": 0,
                 "apertures": [{"weight": 50, "leaves": [{"yMm": 0, "leftMm": -5, "rightMm": 5}]}]}]}""");
        Path goals = Files.writeString(temp.resolve("goals.txt"), GOALS);
        Path output = temp.resolve("out");
        succeed("export", file, plan, "--format", "dicom", "-o", output);
        assertEquals(List.of("rtdose.dcm", "rtplan.dcm"), names(output));
        assertTrue(text(output.resolve("rtplan.dcm")).contains(read.clinic().structureSetUid()));
        assertEquals(2, json("info", folder, "--with", output).get("plans").size());
        succeed("export", file, plan, "--format", "dicom", "-o", output, "--overwrite", "--goals", goals);
        assertEquals(List.of("rtdose.dcm", "rtplan.dcm", "rtstruct.dcm"), names(output));
        assertTrue(text(output.resolve("rtstruct.dcm"))
                .contains(read.clinic().ctSliceUids().get(3)));
        JsonNode defined = json("info", file, "--goals", goals).get("structures");
        JsonNode added = json("info", output).get("structures");
        assertEquals(1, added.size());
        assertEquals(
                defined.at("/3/volumeCc").asDouble(), added.at("/0/volumeCc").asDouble(), 1e-9);
        assertEquals(0.5, added.at("/0/density").asDouble());
        for (String option : List.of("--copy-anatomy", "--anonymise")) {
            succeed("export", folder, "--format", "dicom", "-o", output, "--overwrite", option);
            Case copy = CaseFiles.open(output, Progress.NONE);
            assertArrayEquals(read.ct().hu(), copy.ct().hu());
            assertArrayEquals(
                    read.structure("PTV").contours().slabs().get(1).outlines().get(0),
                    copy.structure("PTV").contours().slabs().get(1).outlines().get(0));
            assertFalse(copy.structure("PTV").contours().voxelOutlines());
            assertTrue(copy.structure("Iso").isMarker());
            assertEquals(
                    option.equals("--copy-anatomy"),
                    text(output.resolve("rtstruct.dcm")).contains("Roe"));
        }
        refused(
                "no structure that the clinic's own set lacks",
                "export",
                folder,
                "--format",
                "dicom",
                "-o",
                temp.resolve("none"));
        assertEquals(2, run("export", output, "--format", "dicom", "-o", output, "--overwrite", "--goals", goals));
        assertEquals(8, names(output).size());
    }

    @ParameterizedTest
    @EnumSource(names = {"HFS", "HFP", "FFS", "FFP", "HFDL"})
    void aPhantomExportedAndImportedKeepsItsVolumesAndGoalValues(PatientPosition position) throws IOException {
        Case built = new PelvisPhantom(10, 5, 15).build();
        Provenance lying = new Provenance("test", new Patient("", "", position, "", ""), 0, List.of(), GoalSet.EMPTY);
        Path file = temp.resolve("case.h5");
        CaseFile.write(
                new Case("c", built.grid(), built.rows(), built.ct(), built.structures(), built.beams(), lying),
                file,
                false,
                Progress.NONE);
        Path goals = Files.writeString(
                temp.resolve("goals.txt"),
                "Near = PTV70 + 10 mm\nNear: D50% <= 90 Gy\nPTV70: D95% >= 60 Gy\nRectum: V5 <= 99%\nBody: Dmean <= 30 Gy\n");
        Path plan = temp.resolve("plan.json");
        Path output = temp.resolve("out");
        succeed("plan", file, "--goals", goals, "-o", plan, "--method", "lcg", "--iterations", 8);
        succeed("export", file, plan, "--format", "dicom", "-o", output);
        JsonNode before = json("evaluate", file, plan, "--goals", goals);
        JsonNode volumes = json("info", file, "--goals", goals).get("structures");
        JsonNode onItsOwnCase = json("evaluate", file, output.resolve("rtdose.dcm"), "--goals", goals);
        Files.writeString(goals, Files.readString(goals).replaceFirst(".*\n", ""));
        JsonNode after = json("evaluate", output, output.resolve("rtdose.dcm"), "--goals", goals);
        for (int g = 0; g < 4; g++) {
            double value = before.at("/goals/" + g + "/value").asDouble();
            assertTrue(value > 0);
            assertEquals(value, after.at("/goals/" + g + "/value").asDouble(), 0.002);
            assertEquals(value, onItsOwnCase.at("/goals/" + g + "/value").asDouble(), 0.002);
        }
        JsonNode info = json("info", output);
        assertEquals(position.name(), info.get("patientPosition").asText());
        for (int s = 0; s < volumes.size(); s++) {
            assertEquals(
                    volumes.get(s).get("volumeCc").asDouble(),
                    info.at("/structures/" + s + "/volumeCc").asDouble(),
                    1e-6);
        }
    }
}
