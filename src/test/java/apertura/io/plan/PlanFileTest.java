package apertura.io.plan;

import static apertura.io.Refusals.assertRefused;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.Plans;
import apertura.io.TinyPatient;
import apertura.io.goals.GoalFiles;
import apertura.model.Addition;
import apertura.model.Aperture;
import apertura.model.BadInputException;
import apertura.model.Beam;
import apertura.model.BeamAngle;
import apertura.model.Case;
import apertura.model.Leaf;
import apertura.model.MachineRules;
import apertura.model.Method;
import apertura.model.Plan;
import apertura.model.PlanBeam;
import apertura.model.RunSummary;
import apertura.model.SavedPlan;
import apertura.model.Settings;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlanFileTest {
    private static final Case CASE = TinyPatient.open("h5py.h5");
    private static final String BARE = """
            {"format": "apertura-plan", "version": 1, "fractions": 3, "beams": [{"gantryDeg": 90, "couchDeg": 0,
             "apertures": [{"weight": 16, "leaves": [{"yMm": -5, "leftMm": 0, "rightMm": 10}]}]}]}""";

    private static SavedPlan parse(String text) {
        return PlanFile.fromBytes(text.getBytes(StandardCharsets.UTF_8), CASE);
    }

    private static byte[] bytes(SavedPlan saved) {
        return PlanFile.toBytes(saved, CASE, Plans.evaluate(CASE, saved.plan(), saved.goals()));
    }

    private static SavedPlan random(Random random) {
        List<PlanBeam> beams = new ArrayList<>();
        for (Beam beam : CASE.beams()) {
            beams.add(new PlanBeam(
                    beam.angle(),
                    Stream.generate(() -> new Aperture(
                                    Math.exp(20 * random.nextGaussian()),
                                    List.of(
                                            new Leaf(-5, -10 * random.nextInt(2), 10),
                                            new Leaf(5, -10, 10 * random.nextInt(2)))))
                            .limit(random.nextInt(3))
                            .toList()));
        }
        Plan plan = new Plan(1 + random.nextInt(40), beams);
        Settings settings = Settings.DEFAULT.toBuilder()
                .method(new Method("m" + random.nextInt(9), "Some method"))
                .phi(random.nextBoolean() ? null : 1 - random.nextDouble())
                .maxAngles(2)
                .maxApertures(random.nextBoolean() ? null : 9)
                .iterations(7)
                .fractions(5)
                .rules(new MachineRules(random.nextDouble(), 2, random.nextBoolean()))
                .excluded(List.of(new BeamAngle(0.5, -3)))
                .required(List.of(new BeamAngle(90, 0)))
                .without(Set.of(Addition.values()[random.nextInt(Addition.values().length)]))
                .build();
        return random.nextInt(4) == 0
                ? SavedPlan.of(plan)
                : new SavedPlan(
                        plan,
                        GoalFiles.parse("Target: Rx 2 Gy\nRückenmark: D1cc < 1.5 Gy priority 4"),
                        settings,
                        new RunSummary(
                                "it was \"done\"",
                                random.nextInt(99),
                                0.05,
                                random.nextDouble(),
                                random.nextBoolean()));
    }

    @Test
    void randomPlansComeBackExactly() {
        Random random = new Random(3);
        for (int trial = 0; trial < 200; trial++) {
            SavedPlan saved = random(random);
            assertEquals(saved.madeOn(CASE), PlanFile.fromBytes(bytes(saved), CASE));
        }
    }

    @Test
    void aCorruptPlanIsRefusedOrFitsTheCase() {
        Random random = new Random(4);
        for (int trial = 0; trial < 500; trial++) {
            byte[] bytes = bytes(random(random));
            int at = random.nextInt(bytes.length - 2);
            assertThrows(BadInputException.class, () -> PlanFile.fromBytes(Arrays.copyOf(bytes, at), CASE));
            bytes[at] = (byte) random.nextInt();
            try {
                assertTrue(
                        Plans.dose(CASE, PlanFile.fromBytes(bytes, CASE).plan()).maxGy() >= 0);
            } catch (BadInputException e) {
                assertFalse(e.getMessage().contains("Exception"), e.getMessage());
            }
        }
    }

    @Test
    void theRequiredFieldsAloneMakeAPlan() {
        assertEquals(
                16 * TinyPatient.gy(1, 2, 7),
                Plans.dose(CASE, parse(BARE).plan()).atVoxel(7));
        assertNull(parse(BARE).settings());
    }

    /** Also pins the fingerprint, which saved plans rely on. */
    @Test
    void aPlanOfVersion1StillOpens() {
        SavedPlan saved = PlanFile.read(TinyPatient.path("version-1.json"), CASE);
        assertEquals(parse(BARE).plan(), saved.plan());
        assertEquals("lcg", saved.settings().method().id());
    }

    @Test
    void anotherCasesPlanIsRefused() {
        assertRefused(
                () -> PlanFile.fromBytes(bytes(parse(BARE)), TinyPatient.open("cerr-sampled.mat")), "another case");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "90|91|gantry 91",
                ": 10|: 20|do not fill",
                ": 16|: -1|must be positive",
                ": 16|: \"a\"|weight must be a number",
                "n\": 1|n\": 2|newer release",
                "fractions|other|fractions is missing",
                "-plan|-case|not a plan file",
                ": 3|: 2.5|whole number",
                "couchDeg|gantryDeg|Duplicate"
            })
    void faultsAreNamed(String good, String bad, String cause) {
        assertRefused(() -> parse(BARE.replace(good, bad)), cause);
    }

    @Test
    void deepNestingIsRefused() {
        assertRefused(() -> parse("[".repeat(100_000)), "nests deeper");
    }
}
