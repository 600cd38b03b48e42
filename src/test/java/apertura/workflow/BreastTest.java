package apertura.workflow;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.Plans;
import apertura.Sites;
import apertura.io.goals.GoalFiles;
import apertura.model.BadInputException;
import apertura.model.Case;
import apertura.model.FixedBeam;
import apertura.model.GoalSet;
import apertura.model.Plan;
import apertura.model.PlanBeam;
import apertura.model.Setting;
import apertura.model.Settings;
import apertura.model.Vec3;
import apertura.planning.Planner;
import apertura.planning.run.Monitor;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BreastTest {
    private static final Case BREAST = Sites.breast();
    private static final GoalSet GOALS = GoalFiles.parse(Sites.BREAST_GOALS);

    private static Settings.Builder settings() {
        return Settings.DEFAULT.toBuilder().fractions(15);
    }

    private static Planned plan(Settings.Builder settings) {
        return Optimise.afresh(BREAST, GOALS, settings.build()).run(Monitor.NONE);
    }

    /** V38 once the breast has come 13 mm outwards. */
    private static double coverageWhenSwollen(Planned planned) {
        Plan plan = planned.plan().plan();
        Plan moved = new Plan(
                plan.fractions(),
                plan.beams().stream()
                        .map(beam -> new PlanBeam(
                                beam.geometry()
                                        .through(beam.geometry().isocenterMm().plus(new Vec3(-7, 11, 0))),
                                beam.apertures()))
                        .toList(),
                plan.machine());
        return Plans.evaluate(BREAST, moved, GOALS).results().get(0).value();
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "lcg"})
    void tangentsGlanceTheBreastWithAnOpenFieldAndAFewSegments(String method) {
        Planned planned = plan(settings().turn(Setting.TANGENTS, true).method(Planner.method(method)));
        Plan plan = planned.plan().plan();
        assertEquals(
                3,
                planned.evaluation().metCount(),
                planned.evaluation().results().toString());
        assertTrue(plan.apertureCount() <= 12, plan.size());
        // The trunk's surface under the breast slopes by 21 degrees, so its tangents come from 111 and 291.
        assertEquals(111, plan.beams().get(0).angle().gantryDeg(), 10);
        assertEquals(291, plan.beams().get(1).angle().gantryDeg(), 10);
        plan.beams().forEach(beam -> assertTrue(beam.apertures().get(0).weight() > 0.7 * beam.weight()));
        assertEquals(Optional.empty(), planned.plan().saved().aboutPhi());
        assertTrue(coverageWhenSwollen(planned) > 90);
    }

    @Test
    void withoutFlashASwollenBreastLeavesTheTangents() {
        assertTrue(
                coverageWhenSwollen(plan(settings().turn(Setting.TANGENTS, true).set(Setting.FLASH, 0))) < 85);
    }

    @Test
    void flashKeepsOtherBeamsOpenAndThePlansDoseIsTheRealPatients() {
        Settings.Builder beams = settings()
                .beams(Stream.of("285", "305", "100", "120")
                        .map(FixedBeam::parse)
                        .toList())
                .maxApertures(16);
        double without = coverageWhenSwollen(plan(beams));
        Planned flashed = plan(beams.set(Setting.FLASH, 15));
        assertTrue(coverageWhenSwollen(flashed) > without + 15, without + " " + coverageWhenSwollen(flashed));
        assertEquals(
                Plans.evaluate(BREAST, flashed.plan().plan(), GOALS).results(),
                flashed.evaluation().results());
        assertEquals(3, flashed.evaluation().metCount());
    }

    @Test
    void whatCannotBeHonouredIsRefusedWithItsCause() {
        GoalSet deep = GoalFiles.parse("Deep: Rx 40 Gy");
        Case unoutlined = BREAST.withStructures(BREAST.structures().subList(1, 4), List.of());
        assertRefused("more than 10 mm under the skin", BREAST, deep, settings().turn(Setting.TANGENTS, true));
        assertRefused("none comes within 10 mm", BREAST, deep, settings().set(Setting.FLASH, 10));
        assertRefused("no body outline", unoutlined, GOALS, settings().set(Setting.FLASH, 10));
        assertRefused(
                "conformal fields need their beams", BREAST, GOALS, settings().set(Setting.CONFORMAL, 5));
        assertRefused(
                "tangents are two beams",
                BREAST,
                GOALS,
                settings().turn(Setting.TANGENTS, true).beams(List.of(FixedBeam.parse("10"))));
        assertRefused(
                "would go through the patient",
                BREAST,
                GoalFiles.parse("Body: Rx 8 Gy"),
                settings().turn(Setting.TANGENTS, true));
    }

    private static void assertRefused(String cause, Case patientCase, GoalSet goals, Settings.Builder settings) {
        String message = assertThrows(
                        BadInputException.class,
                        () -> Optimise.afresh(patientCase, goals, settings.build())
                                .run(Monitor.NONE))
                .getMessage();
        assertTrue(message.contains(cause), message);
    }
}
