package apertura.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.Plans;
import apertura.ReferenceData;
import apertura.evaluation.check.SecondCheck;
import apertura.io.cases.CaseFiles;
import apertura.io.machine.Preset;
import apertura.io.plan.PlanFile;
import apertura.model.Aperture;
import apertura.model.BadInputException;
import apertura.model.Beam;
import apertura.model.Case;
import apertura.model.GoalSet;
import apertura.model.Leaf;
import apertura.model.Machine;
import apertura.model.Plan;
import apertura.model.PlanBeam;
import apertura.model.Progress;
import apertura.model.SavedPlan;
import apertura.workflow.Recalculate;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.text.PDFTextStripper;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The way from a folder of DICOM files through a computed plan to its export and its second check. */
class EngineCommandsTest {
    private static final String PLAN = """
            {"format": "apertura-plan", "version": 1, "fractions": 5, "beams": [%s, %s]}""";
    private static final String BEAM = """
            {"gantryDeg": %d, "couchDeg": %d, "collimatorDeg": 20, "isocenterMm": [3, -2, 1], "apertures": [
              {"weight": 400, "leaves": [{"yMm": -7.5, "leftMm": -21.3, "rightMm": 30.2}, {"yMm": -2.5, "leftMm": -25, "rightMm": 28},
                                         {"yMm": 2.5, "leftMm": -25, "rightMm": 28}, {"yMm": 7.5, "leftMm": -9, "rightMm": 28}]},
              {"weight": 150, "leaves": [{"yMm": -12.5, "leftMm": -30, "rightMm": 0}, {"yMm": 17.5, "leftMm": 5, "rightMm": 33}]}]}""";

    @TempDir
    static Path temp;

    private static Path folder;
    private static Path goals;
    private static Path plan;

    private static JsonNode json(Object... args) throws IOException {
        return new ObjectMapper().readTree(Commands.run(0, args));
    }

    @BeforeAll
    static void writeThePhantomAndAPlan() throws IOException {
        folder = temp.resolve("dicom");
        goals = temp.resolve("goals.txt");
        Commands.run(0, "phantom", "--dicom", "--voxel", 10, "--angles", 1, "-o", folder, "--goals", goals);
        plan = Files.writeString(
                temp.resolve("plan.json"), PLAN.formatted(BEAM.formatted(40, 0), BEAM.formatted(250, 10)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"generic", "mlc120", "mlc160"})
    void theExportedPlanGivesTheExportedDose(String machine) throws IOException {
        Path export = temp.resolve(machine);
        Commands.run(0, "export", folder, plan, "--format", "dicom", "--machine", machine, "-o", export);
        JsonNode check = json(
                "dose", folder, export, "-o", temp.resolve(machine + ".dcm"), "--json", "--percent", 0.1, "--mm", 0.1);
        assertEquals(100, check.at("/gamma/pass").asDouble());
        assertEquals(1, check.at("/gamma/ratio").asDouble(), 1e-4);
    }

    @Test
    void evaluateJudgesWhatDoseWritesAndTheMachineMatters() throws IOException {
        Path dose = temp.resolve("dose.dcm");
        Path report = temp.resolve("check.pdf");
        String text = Commands.run(0, "dose", folder, plan, "-o", dose);
        assertTrue(text.contains("not your machine") && text.contains("no other dose"), text);
        double peakGy = json("evaluate", folder, plan, "--goals", goals, "--json")
                .get("maxGy")
                .asDouble();
        assertEquals(
                peakGy,
                json("evaluate", folder, dose, "--goals", goals, "--json")
                        .get("maxGy")
                        .asDouble(),
                1e-3);
        Path hot = Files.writeString(temp.resolve("hot.json"), "{\"gyPerMu\": 0.008932}");
        JsonNode check = json(
                "dose",
                folder,
                plan,
                "--machine",
                hot,
                "--against",
                dose,
                "-o",
                temp.resolve("hot.dcm"),
                "--json",
                "--report",
                report);
        assertEquals(1.1, check.at("/gamma/ratio").asDouble(), 1e-3);
        try (PDDocument pdf = Loader.loadPDF(report.toFile())) {
            assertTrue(new PDFTextStripper().getText(pdf).contains("110.0 % of the plan's own"));
        }
        assertTrue(Commands.run(2, "dose", folder, plan, "-o", folder.resolve("rtstruct.dcm"))
                .contains("input"));
    }

    @Test
    void aComputedPlanKeepsItsMachineAndItsLeavesInAFile() {
        Case patientCase = CaseFiles.open(folder, Progress.NONE);
        Plan fine = PlanFile.read(plan, patientCase).plan().on(Preset.MLC120HD.machine());
        assertEquals(
                List.of(new Leaf(-8.75, -21.3, 30.2), new Leaf(-6.25, -21.3, 30.2)),
                fine.beams().get(0).apertures().get(0).leaves().subList(0, 2));
        byte[] bytes =
                PlanFile.toBytes(SavedPlan.of(fine), patientCase, Plans.evaluate(patientCase, fine, GoalSet.EMPTY));
        assertEquals(fine, PlanFile.fromBytes(bytes, patientCase).plan());
        assertThrows(BadInputException.class, () -> fine.on(Machine.GENERIC));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "-7.5|-7|no leaf pair with its centre at y = -7",
                "[3, -2, 1]|[3, -2]|list of x, y and z",
                "\"isocenterMm\": [3, -2, 1],||isocenterMm is missing",
                "\"fractions\"|\"machine\": {\"energyMv\": 15}, \"fractions\"|commission"
            })
    void aFaultyPlanIsRefusedByItsCause(String right, @Nullable String wrong, String cause) throws IOException {
        Path faulty = Files.writeString(
                temp.resolve("faulty.json"),
                Files.readString(plan).replaceFirst(Pattern.quote(right), Objects.requireNonNullElse(wrong, "")));
        String message = Commands.run(2, "dose", folder, faulty, "-o", temp.resolve("none.dcm"));
        assertTrue(message.contains(cause) && message.contains("faulty.json"), message);
        assertFalse(Files.exists(temp.resolve("none.dcm")));
    }

    @Test
    void storedBeamletsAreInMonitorUnits() throws IOException {
        Path stored = temp.resolve("beams.h5");
        String text = Commands.run(
                0,
                "beams",
                folder,
                "--goals",
                goals,
                "-o",
                stored,
                "--gantry",
                "0,90",
                "--couch",
                "0,90",
                "--beamlet",
                10);
        assertTrue(text.contains("hit the couch or the patient: gantry 90, couch 90"), text);
        assertTrue(Commands.run(0, "info", stored).contains("a goal that is met on them may be missed"));
        Case patientCase = CaseFiles.open(stored, Progress.NONE);
        assertEquals(3, patientCase.beams().size());
        Beam beam = patientCase.beams().get(0);
        List<Leaf> leaves = beam.leafRows().stream()
                .map(row -> new Leaf(
                        row.yMm(),
                        beam.beamlets().get(row.beamlets()[0]).leftMm(),
                        beam.beamlets()
                                .get(row.beamlets()[row.beamlets().length - 1])
                                .rightMm()))
                .toList();
        Plan open = new Plan(1, List.of(new PlanBeam(beam.angle(), List.of(new Aperture(100, leaves)))));
        SecondCheck check = Recalculate.on(Machine.GENERIC).of(Plans.open(patientCase, open), null, Progress.NONE);
        SecondCheck.Row target = check.structures().stream()
                .filter(row -> row.structure().name().equals("PTV70"))
                .findFirst()
                .orElseThrow();
        assertEquals(
                1,
                target.ours().meanGy() / Objects.requireNonNull(target.theirs()).meanGy(),
                0.03);
        assertFalse(check.notes().toString().contains("scaled"));
    }

    @Test
    void eclipsesBreastPlanPassesTheSecondCheck() throws IOException {
        Path breast = ReferenceData.path("data/dicom/breast-eclipse-imrt");
        String text = Commands.run(
                0,
                "dose",
                breast,
                breast.resolve("RP.dcm"),
                "-o",
                temp.resolve("breast.dcm"),
                "--json",
                "--noise",
                "2");
        JsonNode check = new ObjectMapper().readTree(text);
        assertEquals("MLC120", check.get("machine").asText());
        assertTrue(check.at("/gamma/pass").asDouble() > 96, text);
        assertEquals(1, check.at("/gamma/ratio").asDouble(), 0.03);
        assertEquals(
                List.of("10 MV", "6 MV", "6 MV", "10 MV"),
                check.at("/point/beams").findValuesAsText("energy"));
        assertFalse(text.contains("were computed as"), text);
    }
}
