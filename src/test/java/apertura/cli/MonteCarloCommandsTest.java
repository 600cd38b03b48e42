package apertura.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.Plans;
import apertura.dose.pencil.Phantoms;
import apertura.io.goals.GoalFiles;
import apertura.io.hdf5.CaseFile;
import apertura.model.BeamAngle;
import apertura.model.BeamGeometry;
import apertura.model.BeamQuality;
import apertura.model.Calculation;
import apertura.model.Case;
import apertura.model.ClinicPlan;
import apertura.model.ControlPoint;
import apertura.model.Decimals;
import apertura.model.Machine;
import apertura.model.Note;
import apertura.model.PatientPosition;
import apertura.model.Progress;
import apertura.model.Rectangle;
import apertura.model.Settings;
import apertura.model.TreatmentBeam;
import apertura.model.Vec3;
import apertura.planning.run.Monitor;
import apertura.workflow.Optimise;
import apertura.workflow.Planned;
import apertura.workflow.Recalculate;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A tumour in lung, from planning to the second check. */
class MonteCarloCommandsTest {
    private static final String OPEN = """
        {"format": "apertura-plan", "version": 1, "fractions": 1, %s
         "beams": [{"gantryDeg": 0, "couchDeg": 0, "isocenterMm": [0, 0, 0], %s "apertures": [{"weight": 100, "leaves": [
           {"yMm": -7.5, "leftMm": -10, "rightMm": 10}, {"yMm": -2.5, "leftMm": -10, "rightMm": 10},
           {"yMm": 2.5, "leftMm": -10, "rightMm": 10}, {"yMm": 7.5, "leftMm": -10, "rightMm": 10}]}]}]}
        """;

    @TempDir
    static Path temp;

    private static Case thorax;
    private static Path file;
    private static Path goals;
    private static Path plan;
    private static String planning;

    @BeforeAll
    static void planTheTumour() throws IOException {
        thorax = Phantoms.of(
                new Vec3(90, 90, 70),
                5,
                PatientPosition.HFS,
                p -> Math.hypot(p.x(), p.y()) > 85 ? 0 : Math.hypot(p.x(), p.y()) < 65 && p.length() > 15 ? 0.2 : 1);
        file = temp.resolve("thorax.h5");
        CaseFile.write(thorax, file, false, Progress.NONE);
        goals = Files.writeString(temp.resolve("goals.txt"), "PTV: Rx 50 Gy\nPTV: D95% >= 50 Gy\nPTV: Dmax <= 70 Gy\n");
        plan = temp.resolve("plan.json");
        planning = Commands.run(0, "plan", file, "--goals", goals, "--max-angles", 5, "--energy", "10X", "-o", plan);
    }

    private static JsonNode json(Object... args) throws IOException {
        return new ObjectMapper().readTree(Commands.run(0, args));
    }

    private static JsonNode dose(Path of, Object... options) throws IOException {
        return json(
                Stream.concat(Stream.of("dose", file, of, "-o", temp.resolve("dose.dcm"), "--json"), Stream.of(options))
                        .toArray());
    }

    private static double d95(JsonNode check) {
        return check.at("/structures/1/apertura/d95Gy").asDouble();
    }

    private static Path open(String planFields, String beamFields) throws IOException {
        return Files.writeString(temp.resolve("open.json"), OPEN.formatted(planFields, beamFields));
    }

    @Test
    void aTargetInLungGetsTheMonteCarloAndMeetsItsGoalsUnderAnySeed() throws IOException {
        assertTrue(
                planning.contains("chosen because PTV lies in lung")
                        && planning.contains("2/2 goals met")
                        && planning.contains("% of noise (seed 1), 10 MV"),
                planning);
        JsonNode saved = new ObjectMapper().readTree(plan.toFile());
        assertEquals("monte-carlo", saved.get("engine").asText());
        assertEquals("10 MV", saved.at("/beams/0/energy").asText());
        assertTrue(saved.at("/machine/otherBeams/0/monteCarlo").isObject());
        JsonNode reopened = json("evaluate", file, plan, "--goals", goals, "--json");
        assertEquals(
                saved.at("/results/goals/0/value").asDouble(),
                reopened.at("/goals/0/value").asDouble());
        assertEquals(
                saved.at("/results/noisePercent").asDouble(),
                reopened.get("noisePercent").asDouble());
        JsonNode reseeded = dose(plan, "--seed", 7);
        assertNotEquals(reopened.get("maxGy").asDouble(), reseeded.get("maxGy").asDouble(), 1e-4);
        assertEquals(50, d95(reseeded), 1);
    }

    @Test
    void theSecondCheckTakesTheOtherEngineAndHoldsEachBeamToTheTolerance() throws IOException {
        JsonNode strict = dose(plan, "--second-check", "--tolerance", 0.5, "--report", temp.resolve("check.pdf"));
        assertEquals("pencil", strict.get("engine").asText());
        assertTrue(
                d95(strict) > 52,
                "the pencil beam is too high in lung, which planning has made up for: " + d95(strict));
        assertFalse(strict.at("/point/pass").asBoolean(true));
        assertEquals(
                strict.at("/point/otherGy").asDouble(),
                strict.at("/point/beams").findValues("otherGy").stream()
                        .mapToDouble(JsonNode::asDouble)
                        .sum(),
                0.01);
        JsonNode ofPencil = dose(open("", ""), "--second-check", "--tolerance", 20);
        assertEquals("monte-carlo", ofPencil.get("engine").asText());
        assertTrue(ofPencil.at("/point/pass").asBoolean());
    }

    @Test
    void anExportAndNewWeightsKeepTheEngine() throws IOException {
        Path export = temp.resolve("export");
        Commands.run(0, "export", file, plan, "--format", "dicom", "-o", export);
        JsonNode check = dose(export);
        assertEquals("monte-carlo", check.get("engine").asText());
        assertEquals(1, check.at("/gamma/ratio").asDouble(), 0.01);
        Path reweighted = temp.resolve("reweighted.json");
        Commands.run(0, "reweight", file, plan, "--goals", goals, "-o", reweighted);
        assertEquals(
                "monte-carlo",
                new ObjectMapper().readTree(reweighted.toFile()).get("engine").asText());
        assertEquals(50, d95(dose(reweighted, "--noise", 2)), 1.5);
    }

    @Test
    void aStoppedRunKeepsItsPlanAsThePencilBeamsAndSaysSo() {
        AtomicBoolean stop = new AtomicBoolean();
        Planned planned = Optimise.afresh(
                        thorax,
                        GoalFiles.read(goals),
                        Settings.DEFAULT.toBuilder().maxAngles(3).iterations(3).build())
                .run(new Monitor() {
                    @Override
                    public void preparing(String task, double fraction) {
                        stop.compareAndSet(false, task.contains("Monte Carlo"));
                    }

                    @Override
                    public boolean stopRequested() {
                        return stop.get();
                    }
                });
        assertEquals(Calculation.PENCIL, planned.plan().saved().calculation());
        assertEquals(
                Plans.dose(thorax, planned.plan().plan()).maxGy(),
                planned.evaluation().maxGy());
        assertTrue(planned.outcome().summary().stopReason().contains("pencil beam's"));
    }

    @Test
    void aPlanThatNamesNoEngineStaysThePencilBeamsAndEachBeamHasItsEnergy() throws IOException {
        JsonNode six = dose(open("", ""));
        assertEquals(
                List.of("pencil", "6 MV"),
                List.of(
                        six.get("engine").asText(),
                        six.at("/point/beams/0/energy").asText()));
        JsonNode ten = dose(open("", "\"energy\": 10,"));
        assertEquals("10 MV", ten.at("/point/beams/0/energy").asText());
        assertTrue(ten.at("/point/gy").asDouble() > 1.02 * six.at("/point/gy").asDouble(), "10 MV reaches deeper");
    }

    @Test
    void noiseIsNoHotSpot() throws IOException {
        Path noisy = open("\"engine\": \"monte-carlo\", \"noisePercent\": 8,", "");
        double peakGy = dose(noisy).get("maxGy").asDouble();
        Path limits = Files.writeString(
                temp.resolve("limits.txt"),
                "PTV: Rx " + Decimals.fixed(peakGy / 1.16, 4) + " Gy\nBody: Dmax <= " + Decimals.fixed(0.98 * peakGy, 4)
                        + " Gy\n");
        String text = Commands.run(0, "evaluate", file, noisy, "--goals", limits);
        assertTrue(text.contains("noise alone") && !text.contains("Hot spot"), text);
    }

    @Test
    void aClinicsBeamWithoutAModelIsWarnedOfFirst() {
        ClinicPlan fifteen = clinics(new BeamQuality(15, false));
        List<Note> notes = Recalculate.on(Machine.GENERIC)
                .of(Phantoms.cylinder(), fifteen, Progress.NONE)
                .notes();
        assertTrue(
                notes.get(0).isWarning()
                        && notes.get(0).text().contains("beams of 15 MV, which were computed as 10 MV"),
                notes.toString());
        assertTrue(Recalculate.on(Machine.GENERIC)
                .of(Phantoms.cylinder(), clinics(new BeamQuality(6, true)), Progress.NONE)
                .notes()
                .get(0)
                .text()
                .contains("6 MV FFF, which were computed as 6 MV"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--engine acuros|choose pencil or monte-carlo",
                "--engine pencil --noise 1|no noise",
                "--noise 0|between 0.1 and 10",
                "--energy 15|only of 6 MV and 10 MV",
                "--energy hard|not a photon beam's energy"
            })
    void aFaultyOptionIsRefusedByItsCause(String options, String cause) {
        String text = Commands.run(
                2,
                Stream.concat(
                                Stream.of("plan", file, "--goals", goals, "-o", temp.resolve("none.json")),
                                Stream.of(options.split(" ")))
                        .toArray());
        assertTrue(text.contains(cause), text);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "6|6 MV",
                "6X|6 MV",
                " 10 mv |10 MV",
                "6FFF|6 MV FFF",
                "10X-FFF|10 MV FFF",
                "6 MV FFF|6 MV FFF",
                "x15|15 MV",
                "2,5|2.5 MV"
            })
    void energiesAreReadAsClinicsWriteThem(String label, String energy) {
        assertEquals(energy, BeamQuality.parse(label).toString());
    }

    private static ClinicPlan clinics(BeamQuality energy) {
        ControlPoint open = new ControlPoint(0, 0, new Rectangle(-20, 20, -20, 20), new double[0], new double[0]);
        BeamGeometry geometry = new BeamGeometry(
                new BeamAngle(0, 0), 0, 1000, Phantoms.ORIGIN, energy.energyMv(), energy.unflattened());
        TreatmentBeam beam = new TreatmentBeam(
                1, "", geometry, 100, 1, List.of(), new double[0], false, List.of(open, open.at(1, 0)));
        return new ClinicPlan(
                "p", "", "", PatientPosition.HFS, 1, List.of(), List.of(beam), null, List.of(), List.of());
    }
}
