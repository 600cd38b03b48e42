package apertura.planning;

import static apertura.planning.SmallCases.GOALS;
import static apertura.planning.SmallCases.PELVIS;
import static apertura.planning.SmallCases.plan;
import static apertura.planning.SmallCases.settings;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.Plans;
import apertura.dose.phantom.CubePhantom;
import apertura.evaluation.Evaluation;
import apertura.evaluation.Statistics;
import apertura.model.Addition;
import apertura.model.Aperture;
import apertura.model.BadInputException;
import apertura.model.Beam;
import apertura.model.BeamAngle;
import apertura.model.Case;
import apertura.model.Decimals;
import apertura.model.DoseMatrix;
import apertura.model.GoalResult;
import apertura.model.GoalSet;
import apertura.model.MachineRules;
import apertura.model.Method;
import apertura.model.Metric;
import apertura.model.Plan;
import apertura.model.Provenance;
import apertura.model.Settings;
import apertura.model.Structure;
import apertura.planning.run.Conflict;
import apertura.planning.run.Monitor;
import apertura.planning.run.Outcome;
import apertura.planning.run.Request;
import apertura.planning.run.RunLog;
import apertura.planning.run.Snapshot;
import java.util.EnumSet;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class PlannerTest {
    static Stream<String> methods() {
        return Planner.methods().stream().map(Method::id);
    }

    static Stream<String> publishedMethods() {
        return methods().filter(id -> !id.equals(Method.AUTO.id()));
    }

    private static void assertAllMet(Outcome outcome) {
        for (GoalResult result : Plans.evaluate(
                        outcome.evaluation().dose().patientCase(), outcome.plan(), outcome.goals())
                .results()) {
            assertTrue(result.met(), result.toString());
        }
    }

    @Test
    void theLeanPlanMeetsTheGoalsWithFewAnglesAndAMargin() {
        Outcome outcome = plan(GOALS, SmallCases.lean());
        assertAllMet(outcome);
        assertTrue(
                outcome.plan().angleCount() <= 5 && outcome.plan().apertureCount() <= 25,
                outcome.plan().size());
        assertTrue(outcome.evaluation().results().get(5).margin() > 0.04);
        assertEquals(List.of(), outcome.conflicts());
    }

    @Test
    void everyKindOfGoalDrivesThePlan() {
        GoalSet goals = SmallCases.goals("""
                PTV70: Rx 70 Gy
                PTV70: Dmin >= 66 Gy
                PTV70: Dmean >= 72 Gy
                PTV70: D2cc <= 78 Gy
                PTV56: D95% >= 56 Gy
                Rectum: Dmean <= 30 Gy
                Bladder: V30 <= 90 cc
                FemoralHead_L: Dmax <= 15 Gy
                Rectum: V1 <= 100%
                """);
        assertAllMet(plan(goals, settings()));
    }

    @ParameterizedTest
    @MethodSource("methods")
    void everyMethodTreatsTheTargetsWithinTheMachineRules(String method) {
        double least = plan(GOALS, settings().iterations(8)).plan().totalWeight() / 100;
        Outcome outcome = plan(
                GOALS,
                settings()
                        .method(Planner.method(method))
                        .maxAngles(6)
                        .maxApertures(60)
                        .rules(new MachineRules(10, least, true))
                        .excluded(List.of(new BeamAngle(90, 0), new BeamAngle(270, 0)))
                        .required(List.of(new BeamAngle(180, 0))));
        Plan plan = outcome.plan();
        assertTrue(plan.angleCount() <= 6 && plan.apertureCount() <= 60);
        List<Double> gantries =
                plan.beams().stream().map(beam -> beam.angle().gantryDeg()).toList();
        assertTrue(
                gantries.contains(180.0) && !gantries.contains(90.0) && !gantries.contains(270.0), gantries.toString());
        for (Aperture aperture : SmallCases.apertures(plan)) {
            assertTrue(aperture.weight() >= least && SmallCases.areaCm2(aperture.leaves(), 12) >= 10);
            assertFalse(SmallCases.interdigitates(aperture.leaves(), 12));
        }
        Evaluation floor = Plans.evaluate(
                PELVIS, plan, SmallCases.goals("PTV70: D95% >= 63 Gy\nPTV56: D95% >= 50 Gy\nBody: Dmax <= 92 Gy"));
        assertEquals(3, floor.metCount(), floor.results().toString());
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "lcg+dncg"})
    void thePlanDoesNotDependOnTheThreads(String method) {
        Outcome one = plan(GOALS, settings().method(Planner.method(method)).threads(1));
        Outcome five = plan(GOALS, settings().method(Planner.method(method)).threads(5));
        assertEquals(one.plan(), five.plan());
        assertEquals(one.history(), five.history());
    }

    @ParameterizedTest
    @MethodSource("publishedMethods")
    void aPublishedMethodDoesExactlyTheIterationsAskedFor(String method) {
        assertEquals(
                17,
                plan(GOALS, settings().method(Planner.method(method)).iterations(17))
                        .summary()
                        .iterations());
        Outcome bare = plan(
                GOALS,
                settings()
                        .method(Planner.method(method))
                        .iterations(9)
                        .maxApertures(4)
                        .without(EnumSet.allOf(Addition.class)));
        assertEquals(9, bare.history().size());
        assertTrue(bare.plan().apertureCount() <= 4);
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "lcg", "coexdurcg", "dncg"})
    void aSmallerBudgetBuysFewerAngles(String method) {
        List<Outcome> sweep = Sweep.run(
                Plans.request(
                        PELVIS,
                        GOALS,
                        settings().method(Planner.method(method)).iterations(60).build()),
                List.of(1.0, 0.0005),
                Monitor.NONE,
                outcome -> {});
        assertTrue(2 * sweep.get(1).plan().angleCount() <= sweep.get(0).plan().angleCount());
    }

    @Test
    void ofIteratesThatMeetTheGoalsAFixedRunKeepsTheLatest() {
        Case cube = new CubePhantom(1, 1).build();
        List<Outcome> outcomes = Stream.of(120, 480)
                .map(count -> Planner.plan(
                        Plans.request(
                                cube,
                                cube.provenance().suggestedGoals(),
                                settings()
                                        .method(Planner.method("lcg"))
                                        .phi(1.0)
                                        .iterations(count)
                                        .without(EnumSet.of(Addition.ADAPTIVE_WEIGHTS, Addition.CALIBRATION))
                                        .build()),
                        Monitor.NONE))
                .toList();
        outcomes.forEach(PlannerTest::assertAllMet);
        assertTrue(
                outcomes.get(1).plan().apertureCount() > outcomes.get(0).plan().apertureCount());
    }

    @Test
    void priorityDecidesAConflictAndTheOpponentIsNamed() {
        String coverage = "PTV70: D98% >= 70 Gy";
        String sparing = "PTV70: Dmean <= 60 Gy";
        for (int first = 0; first < 2; first++) {
            GoalSet goals = SmallCases.goals(
                    coverage + (first == 0 ? " priority 1\n" : "\n") + sparing + (first == 1 ? " priority 1" : ""));
            Outcome outcome = plan(goals, settings().maxAngles(4).maxApertures(10));
            assertTrue(outcome.evaluation().results().get(first).met());
            GoalResult missed = outcome.evaluation().results().get(1 - first);
            assertTrue(missed.shortfallGy() > 10 && missed.shortfallGy() < 18, missed.toString());
            assertEquals(
                    List.of(new Conflict(missed.goal(), List.of(goals.goals().get(first)))), outcome.conflicts());
        }
    }

    @Test
    void anEarlierPlanIsAdaptedInFewerIterations() {
        Outcome earlier = plan(GOALS, SmallCases.lean());
        double rectumGy = earlier.evaluation()
                .dose()
                .in(PELVIS.structure("Rectum"))
                .orElseThrow()
                .value(Metric.Statistic.MEAN);
        GoalSet tighter = SmallCases.goalsAnd("Rectum: Dmean <= " + Decimals.fixed(rectumGy - 1, 1) + " Gy");
        Outcome later =
                Planner.plan(Plans.request(PELVIS, tighter, SmallCases.lean().build(), earlier.plan()), Monitor.NONE);
        assertAllMet(later);
        assertTrue(later.summary().iterations() < earlier.summary().iterations() / 2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "lcg"})
    void aStoppedRunKeepsItsPlan(String method) {
        AtomicReference<Snapshot> seen = new AtomicReference<>();
        Outcome outcome = Planner.plan(
                Plans.request(
                        PELVIS, GOALS, settings().method(Planner.method(method)).build()),
                new Monitor() {
                    @Override
                    public void snapshot(Snapshot snapshot) {
                        seen.set(snapshot);
                    }

                    @Override
                    public boolean stopRequested() {
                        return seen.get() != null;
                    }
                });
        assertEquals(RunLog.STOPPED, outcome.summary().stopReason());
        assertEquals(GOALS.goals().size(), seen.get().estimates().size());
        assertEquals(PELVIS.structures().size(), seen.get().dvhs().size());
        assertEquals(
                Plans.evaluate(PELVIS, outcome.plan(), GOALS).results(),
                outcome.evaluation().results());
        assertTrue(outcome.evaluation().maxGy() > 20);
    }

    @Test
    void aCaseWithoutBodyOrCtPlansWithoutAHotSpotInAnyUnit() {
        List<Structure> structures = PELVIS.structures().stream()
                .filter(s -> !s.name().equals("Body"))
                .toList();
        for (float unit : new float[] {1e-6f, 1e5f}) {
            List<Beam> beams =
                    PELVIS.beams().stream().map(beam -> scaled(beam, unit)).toList();
            Case bare = new Case("bare", PELVIS.grid(), PELVIS.rows(), null, structures, beams, Provenance.of("test"));
            Outcome outcome = Planner.plan(
                    Plans.request(bare, SmallCases.goals("PTV70: V70 >= 95%\nPTV56: Rx 56 Gy"), Settings.DEFAULT),
                    Monitor.NONE);
            assertAllMet(outcome);
            assertEquals(List.of(), outcome.evaluation().warnings());
            assertTrue(Statistics.of(outcome.evaluation()
                                    .dose()
                                    .in(bare.structure("PTV56"))
                                    .orElseThrow())
                            .d95Gy()
                    >= 56);
            assertEquals(35, outcome.plan().fractions());
            assertTrue(outcome.summary().fractionsAssumed());
        }
    }

    private static Beam scaled(Beam beam, float factor) {
        DoseMatrix matrix = beam.matrix();
        int[] starts = new int[matrix.columnCount() + 1];
        int[] rows = new int[matrix.nonZeros()];
        float[] values = new float[rows.length];
        DoseMatrix.Column column = matrix.newColumn();
        for (int j = 0; j < matrix.columnCount(); j++) {
            starts[j + 1] = starts[j] + column.read(j).size();
            for (int i = 0; i < column.size(); i++) {
                rows[starts[j] + i] = column.rows()[i];
                values[starts[j] + i] = factor * column.values()[i];
            }
        }
        return new Beam(
                beam.geometry(), beam.beamlets(), () -> new DoseMatrix(matrix.rowCount(), starts, rows, values));
    }

    @ParameterizedTest
    @CsvSource({"1, 1", "1, 5", "2, 2"})
    void theSmallestLimitsStillGiveAPlan(int angles, int apertures) {
        Plan plan = plan(GOALS, settings().maxAngles(angles).maxApertures(apertures))
                .plan();
        assertTrue(plan.angleCount() >= 1 && plan.angleCount() <= angles && plan.apertureCount() <= apertures);
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 12, 20})
    void aRunStoppedWhileItTriesAWiderSetOfAnglesKeepsToTheLimits(int snapshots) {
        AtomicInteger seen = new AtomicInteger();
        Request request = Plans.request(
                PELVIS,
                SmallCases.goalsAnd("PTV70: Dmean <= 60 Gy"),
                SmallCases.lean().maxAngles(2).maxApertures(4).build());
        Plan plan = Planner.plan(request, new Monitor() {
                    @Override
                    public void snapshot(Snapshot snapshot) {
                        if (snapshot.plan().angleCount() > 2 || seen.get() > 0) {
                            seen.incrementAndGet();
                        }
                    }

                    @Override
                    public long snapshotMillis() {
                        return 0;
                    }

                    @Override
                    public boolean stopRequested() {
                        return seen.get() >= snapshots;
                    }
                })
                .plan();
        assertTrue(seen.get() >= snapshots && plan.angleCount() <= 2 && plan.apertureCount() <= 4);
    }

    @Test
    void impossibleRequestsNameTheirCause() {
        List<BeamAngle> two = List.of(new BeamAngle(0, 0), new BeamAngle(30, 0));
        assertRefused("no goal names a target", SmallCases.goals("Rectum: Dmax <= 50 Gy"), settings());
        assertRefused("no beam at gantry 7", GOALS, settings().required(List.of(new BeamAngle(7, 0))));
        assertRefused(
                "both required and excluded", GOALS, settings().required(two).excluded(two));
        assertRefused("the angle limit is 1", GOALS, settings().required(two).maxAngles(1));
        assertRefused(
                "every beam is excluded",
                GOALS,
                settings().excluded(PELVIS.beams().stream().map(Beam::angle).toList()));
        assertRefused("9999 cm2", GOALS, settings().rules(new MachineRules(9999, 0, false)));
    }

    private static void assertRefused(String cause, GoalSet goals, Settings.Builder settings) {
        String message = assertThrows(BadInputException.class, () -> plan(goals, settings))
                .getMessage();
        assertTrue(message.contains(cause), message);
    }
}
