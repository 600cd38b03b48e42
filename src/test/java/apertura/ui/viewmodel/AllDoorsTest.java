package apertura.ui.viewmodel;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.ReferenceData;
import apertura.cli.Commands;
import apertura.io.goals.GoalFiles;
import apertura.model.BadInputException;
import apertura.model.Definition;
import apertura.model.GoalSet;
import apertura.ui.Fx;
import apertura.workflow.OpenPlan;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** One plan, whose dose rests on a density override, has the same figures through every command and in the window. */
class AllDoorsTest {
    private static final String GOALS = """
        PTV70: Rx 60 Gy
        PTV70: D95% >= 95%
        Ring = (PTV70 + 25 mm) - (PTV70 + 5 mm)
        Ring: Dmax <= 60 Gy
        Rectum: Dmean <= 40 Gy
        """;
    private static final String DENSITY = "Body: density 0.6";

    @TempDir
    static Path temp;

    private static Path patient;
    private static Path plan;
    private static Path silent;
    private static Path other;
    private static double[] figures;

    @BeforeAll
    static void planInACohort() throws IOException {
        Path cases = Files.createDirectory(temp.resolve("cases"));
        patient = cases.resolve("patient");
        Commands.run(0, "phantom", "--dicom", "--voxel", 10, "--angles", 1, "-o", patient);
        silent = Files.writeString(temp.resolve("silent.txt"), GOALS);
        other = Files.writeString(temp.resolve("other.txt"), GOALS + "Body: density 1.3");
        Path planned = Files.writeString(temp.resolve("planned.txt"), GOALS + DENSITY);
        Commands.run(
                0,
                "cohort",
                cases,
                "--goals",
                planned,
                "-o",
                temp.resolve("cohort"),
                "--max-angles",
                5,
                "--max-apertures",
                12,
                "--iterations",
                30);
        plan = temp.resolve("cohort/patient/plan.json");
        figures = values(json(Files.readString(plan)).get("results"), "value");
    }

    private static JsonNode json(String text) throws IOException {
        return new ObjectMapper().readTree(text);
    }

    private static double[] values(JsonNode results, String field) {
        return results.get("goals").findValues(field).stream()
                .mapToDouble(JsonNode::asDouble)
                .toArray();
    }

    private static double[] evaluated(Path source, Path dose, Path goals) throws IOException {
        return values(json(Commands.run(0, "evaluate", source, dose, "--goals", goals, "--json")), "value");
    }

    private static double[] column(Path table, String heading) throws IOException {
        try (CSVParser rows = CSVFormat.RFC4180.builder().setHeader().get().parse(Files.newBufferedReader(table))) {
            return rows.stream()
                    .mapToDouble(row -> Double.parseDouble(row.get(heading)))
                    .toArray();
        }
    }

    @Test
    void theCohortEvaluateAndExportAgreeWhateverTheGoalFileSays() throws IOException {
        assertArrayEquals(figures, column(temp.resolve("cohort/goals.csv"), "value"), 1e-3);
        for (Path goals : List.of(silent, other)) {
            assertArrayEquals(figures, evaluated(patient, plan, goals));
            String said = Commands.run(
                    0,
                    "export",
                    patient,
                    plan,
                    "--goals",
                    goals,
                    "--format",
                    "csv",
                    "-o",
                    temp.resolve("csv"),
                    "--overwrite");
            assertArrayEquals(figures, column(temp.resolve("csv/goals.csv"), "value"), 1e-6);
            assertTrue(
                    said.contains(
                            (goals.equals(other) ? "Warning" : "Note") + ": The plan keeps the density overrides"),
                    said);
        }
    }

    @Test
    void theSecondCheckOfThePlanAndOfItsExportGiveItsDose() throws IOException {
        Path dose = temp.resolve("check.dcm");
        Commands.run(0, "dose", patient, plan, "--goals", other, "-o", dose);
        assertArrayEquals(figures, evaluated(patient, dose, silent), 0.01);
        String said = Commands.run(0, "export", patient, plan, "--format", "dicom", "-o", temp.resolve("attached"));
        assertTrue(
                said.contains("Warning: The structure set that the RT Plan refers to lacks the override \"" + DENSITY),
                said);
        JsonNode gamma = json(Commands.run(
                        0,
                        "dose",
                        patient,
                        temp.resolve("attached"),
                        "-o",
                        dose,
                        "--json",
                        "--percent",
                        0.1,
                        "--mm",
                        0.1))
                .get("gamma");
        assertEquals(100, gamma.get("pass").asDouble());
        assertEquals(1, gamma.get("ratio").asDouble(), 1e-4);
    }

    @Test
    void anExportIsJudgedByTheGoalFileThatDefinedItsStructures() throws IOException {
        Path export = temp.resolve("whole");
        Commands.run(0, "export", patient, plan, "--format", "dicom", "--anonymise", "-o", export);
        assertArrayEquals(figures, evaluated(export, export.resolve("rtdose.dcm"), silent), 0.01);
        Path wider = Files.writeString(temp.resolve("wider.txt"), GOALS.replace("25 mm", "50 mm"));
        assertTrue(Commands.run(2, "evaluate", export, export.resolve("rtdose.dcm"), "--goals", wider)
                .contains("already has a structure named Ring"));
        assertArrayEquals(
                values(
                        json(Commands.run(0, "evaluate", patient, plan, "--goals", silent, "--json", "--shift", 3)),
                        "worst"),
                values(
                        json(Commands.run(
                                0,
                                "evaluate",
                                patient,
                                export.resolve("rtdose.dcm"),
                                "--goals",
                                silent,
                                "--json",
                                "--shift",
                                3)),
                        "worst"),
                0.02);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "reweight PLAN",
                "spare PLAN --more Rectum",
                "plan --start PLAN --iterations 3",
                "adapt PLAN --delivered SHIFTS"
            })
    void aPlanThatIsMadeFromItKeepsItsDensity(String command) throws IOException {
        Path made = temp.resolve("made.json");
        Path shifts = Files.writeString(temp.resolve("shifts.txt"), "2 0 0\n");
        List<Object> words = new ArrayList<>(Stream.of(command.split(" "))
                .map(word -> word.equals("PLAN") ? plan : word.equals("SHIFTS") ? shifts : word)
                .toList());
        words.add(1, patient);
        words.addAll(List.of("--goals", other, "-o", made));
        assertTrue(Commands.run(0, words.toArray()).contains("outdated until it is recomputed"));
        JsonNode file = json(Files.readString(made));
        assertTrue(file.get("definitions").toString().contains(DENSITY));
        assertArrayEquals(values(file.get("results"), "value"), evaluated(patient, made, silent), 1e-9);
    }

    @Test
    void normalisingMeetsItsGoalOnThePlansOwnDose() throws IOException {
        Path scaled = temp.resolve("scaled.json");
        Commands.run(0, "normalise", patient, plan, "--to", "PTV70: D95% >= 50 Gy", "-o", scaled);
        double d95Gy = evaluated(patient, scaled, silent)[0];
        assertTrue(d95Gy >= 50 && d95Gy < 50.001, d95Gy + " Gy");
        assertTrue(Commands.run(2, "normalise", patient, plan, "--to", "PTV70: V50 >= 50%", "-o", scaled)
                .contains("a dose above 0 Gy"));
    }

    @Test
    void theWindowKeepsItsDoseUntilItIsRecomputedAndThenAgreesWithTheCommand() throws Exception {
        Path recomputed = temp.resolve("recomputed.json");
        Commands.run(0, "recompute", patient, plan, "--goals", other, "-o", recomputed);
        double[] denser = evaluated(patient, recomputed, silent);
        assertTrue(denser[0] < 0.85 * figures[0]);
        try (Desk desk = new Desk(temp.resolve("user"))) {
            desk.open(patient, plan);
            assertArrayEquals(figures, desk.shownValues());
            assertEquals(Optional.empty(), desk.mark());

            desk.step(() ->
                    desk.session.documents().structures().add(List.of(new Definition.Density("Body", 1.3)), () -> {}));
            assertEquals(Optional.of(PlanEntry.Change.DENSITIES), desk.mark());
            assertArrayEquals(figures, desk.shownValues());
            desk.saveAndReopen();
            assertEquals(Optional.of(PlanEntry.Change.DENSITIES), desk.mark());
            assertArrayEquals(figures, desk.shownValues());

            desk.step(desk.runs::recomputeSelected);
            assertEquals(Optional.empty(), desk.mark());
            assertArrayEquals(denser, desk.shownValues());
            assertEquals(1, desk.viewModel.plans().size());
            assertEquals(
                    desk.viewModel.shown().figures().get().metCount(),
                    desk.viewModel.selectedOwn().orElseThrow().metCount());
        }
    }

    @Test
    void aGoalInPercentFollowsThePrescriptionAlsoAfterSaving() throws Exception {
        try (Desk desk = new Desk(temp.resolve("percent"))) {
            desk.open(patient, plan);
            desk.saveAndReopen();
            GoalRows rows = Fx.get(desk.viewModel::goalRows);
            assertEquals("D95% ≥ 95 % (57 Gy)", rows.rows().get(1).text());
            GoalSet higher =
                    rows.replacing(rows.rows().get(0), rows.rows().get(0).structure(), "Rx 80 Gy", 2);
            assertEquals("PTV70: D95% >= 76 Gy", higher.goals().get(0).toString());
            assertTrue(GoalFiles.format(higher).contains("PTV70: D95% >= 95%"));
            assertThrows(BadInputException.class, () -> rows.without(rows.rows().subList(0, 1)));
        }
    }

    @ParameterizedTest
    @CsvSource({"00144c5/sample.apertura, 1", "7243964/cerr.apertura, 3", "7243964/breast.apertura, 2"})
    void savedWorkOfEachReleaseOpensWholeAndUpToDate(String file, int plans) throws Exception {
        try (Desk desk = new Desk(temp.resolve("released"))) {
            desk.movedCase = Path.of(System.getProperty("apertura.home"), "sample-data/pelvis.h5");
            desk.open(ReferenceData.path("released/" + file));
            List<PlanEntry> own = desk.viewModel.plans().stream()
                    .filter(entry -> entry.own().isPresent())
                    .toList();
            assertEquals(plans, own.size());
            for (PlanEntry entry : own) {
                assertFalse(OpenPlan.isOutdated(entry.saved(), desk.viewModel.patientCase()));
                assertTrue(file.contains("breast")
                        || entry.own().orElseThrow().metCount()
                                == entry.saved().goals().goals().size());
            }
        }
    }
}
