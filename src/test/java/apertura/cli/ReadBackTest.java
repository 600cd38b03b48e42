package apertura.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.ReferenceData;
import apertura.dose.phantom.PelvisPhantom;
import apertura.io.cases.CaseFiles;
import apertura.io.goals.GoalFiles;
import apertura.io.hdf5.CaseFile;
import apertura.io.plan.Fingerprint;
import apertura.model.BadInputException;
import apertura.model.Beam;
import apertura.model.BeamAngle;
import apertura.model.Case;
import apertura.model.Definition;
import apertura.model.FormerReading;
import apertura.model.GoalSet;
import apertura.model.Note;
import apertura.model.Patient;
import apertura.model.PatientPosition;
import apertura.model.Progress;
import apertura.model.Provenance;
import apertura.structures.Definitions;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the commands write, they can read, and so can they what earlier releases wrote. */
class ReadBackTest {
    @TempDir
    Path temp;

    private static JsonNode json(Object... args) throws IOException {
        return new ObjectMapper().readTree(Commands.run(0, args));
    }

    private static Path own(String name) {
        return Path.of(System.getProperty("apertura.home"), name);
    }

    private Path importedUnchanged(Path source) throws IOException {
        Path imported = temp.resolve("imported.h5");
        Commands.run(0, "import", source, "-o", imported);
        Case before = CaseFiles.open(source, Progress.NONE);
        Case after = CaseFiles.open(imported, Progress.NONE);
        assertEquals(Fingerprint.of(before), Fingerprint.of(after));
        assertEquals(before.provenance().notes(), after.provenance().notes());
        assertEquals(before.provenance().former(), after.provenance().former());
        assertEquals(json("info", source, "--json"), json("info", imported, "--json"));
        return imported;
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "cases/cerr-many.mat",
                "cases/cerr-ffs-old.mat",
                "cases/matrad.mat",
                "cases/cort",
                "cases/portpy",
                "cases/h5py.h5",
                "dicom/version-1.h5"
            })
    void everyKindOfSourceIsImportedUnchanged(String source) throws IOException {
        importedUnchanged(own("src/test/resources/" + source));
    }

    @ParameterizedTest
    @ValueSource(strings = {"data/cerr/pelvis.mat", "data/dicom/breast-eclipse-imrt", "released/7243964/nine-beams.h5"})
    void soAreRealOnes(String source) throws IOException {
        importedUnchanged(ReferenceData.path(source));
    }

    @Test
    void aMatRadCaseOfEighteenBeamsIsImportedPlannedAndExported() throws IOException {
        Path imported = importedUnchanged(ReferenceData.path("data/matrad/head-neck.mat"));
        Path goals = ReferenceData.path("goals/head-neck.txt");
        Path plan = temp.resolve("plan.json");
        Commands.run(
                0,
                "plan",
                imported,
                "--goals",
                goals,
                "--method",
                "lcg",
                "--phi",
                0.05,
                "--iterations",
                15,
                "-o",
                plan);
        Commands.run(0, "export", imported, plan, "--format", "dicom", "-o", temp.resolve("out"));
        assertEquals(
                json("evaluate", imported, plan, "--goals", goals, "--json")
                        .get("maxGy")
                        .asDouble(),
                json("evaluate", imported, temp.resolve("out/rtdose.dcm"), "--goals", goals, "--json")
                        .get("maxGy")
                        .asDouble(),
                0.01);
    }

    @ParameterizedTest
    @CsvSource({"x, 59000", "x, 62000", "x, 300000", "ö, 20000", "ö, 31000", "線, 21000"})
    void everyFieldOfACaseComesBackHoweverLongItsTexts(String letter, int length) {
        Case phantom = new PelvisPhantom(15, 40, 30).build();
        Provenance full = new Provenance(
                "matRad",
                new Patient("Doe^Jane", "17", PatientPosition.FFP, "1.2.3", "1.2.4"),
                7,
                List.of(Note.warning(letter.repeat(length)), Note.of("Short.")),
                GoalFiles.parse(
                        "PTV70: Rx 70 Gy\n" + "PTV70: V95% >= 98% (acceptable 97%) priority 1\n".repeat(length / 200)),
                new FormerReading(
                        "0123456789abcdef",
                        phantom.beams().stream().map(Beam::angle).toList()),
                false);
        Case written = Definitions.add(phantom.with(full), List.of(new Definition.Density("Rectum", 0.5)));
        CaseFile.write(written, temp.resolve("full.h5"), false, Progress.NONE);
        Case read = CaseFile.read(temp.resolve("full.h5"), Progress.NONE);
        assertEquals(full, read.provenance());
        assertEquals(written.definitions(), read.definitions());
    }

    @Test
    void computedBeamsForgetTheSourcesOwnAndStateTheirUnit() throws IOException {
        Case phantom = new PelvisPhantom(15, 1, 30).build();
        Provenance old = new Provenance(
                "matRad",
                Patient.UNKNOWN,
                0,
                List.of(),
                GoalSet.EMPTY,
                new FormerReading("0123456789abcdef", List.of(new BeamAngle(90, 0))));
        CaseFile.write(phantom.with(old), temp.resolve("source.h5"), false, Progress.NONE);
        Path goals = Files.writeString(temp.resolve("goals.txt"), "PTV70: Rx 70 Gy");
        Commands.run(
                0,
                "beams",
                temp.resolve("source.h5"),
                "--goals",
                goals,
                "--gantry",
                "0,90,200",
                "-o",
                temp.resolve("first.h5"));
        Commands.run(
                0,
                "beams",
                temp.resolve("first.h5"),
                "--goals",
                goals,
                "--gantry",
                "0,90",
                "-o",
                temp.resolve("second.h5"));
        Provenance first =
                CaseFiles.open(temp.resolve("first.h5"), Progress.NONE).provenance();
        assertTrue(first.inMonitorUnits());
        assertEquals(FormerReading.NONE, first.former());
        assertEquals(
                first, CaseFiles.open(temp.resolve("second.h5"), Progress.NONE).provenance());
    }

    @Test
    void aFileThatWouldNotOpenDoesNotReplaceTheOneBefore() throws IOException {
        Path path = Files.writeString(temp.resolve("kept.h5"), "earlier");
        Case phantom = new PelvisPhantom(15, 2, 30).build();
        Case faulty = phantom.with(new Provenance(
                "matRad",
                Patient.UNKNOWN,
                0,
                List.of(),
                GoalSet.EMPTY,
                new FormerReading("0", List.of(new BeamAngle(90, 0)))));
        assertTrue(assertThrows(BadInputException.class, () -> CaseFile.write(faulty, path, false, Progress.NONE))
                .getMessage()
                .contains("would not open again"));
        assertEquals("earlier", Files.readString(path));
    }

    @Test
    void thePlansOfEachReleaseHaveTheirFigures() throws IOException {
        for (String release : List.of("00144c5", "7243964")) {
            Path folder = ReferenceData.path("released/" + release);
            assertArrayEquals(
                    values(new ObjectMapper()
                            .readTree(folder.resolve("evaluate.json").toFile())),
                    evaluated(folder.resolve("case.h5"), folder.resolve("plan.json"), folder.resolve("goals.txt")),
                    1e-9);
        }
        Path folder = ReferenceData.path("released/7243964");
        for (JsonNode row :
                new ObjectMapper().readTree(folder.resolve("values.json").toFile())) {
            String source = row.get(0).asText();
            assertArrayEquals(
                    new ObjectMapper().treeToValue(row.get(3), double[].class),
                    evaluated(
                            source.contains("/") ? own(source) : folder.resolve(source),
                            folder.resolve(row.get(1).asText()),
                            folder.resolve(row.get(2).asText())),
                    1e-4);
        }
    }

    private static double[] evaluated(Path source, Path plan, Path goals) throws IOException {
        return values(json("evaluate", source, plan, "--goals", goals, "--json"));
    }

    private static double[] values(JsonNode evaluation) {
        return evaluation.get("goals").findValues("value").stream()
                .mapToDouble(JsonNode::asDouble)
                .toArray();
    }
}
