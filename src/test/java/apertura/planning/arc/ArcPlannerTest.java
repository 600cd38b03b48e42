package apertura.planning.arc;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.Plans;
import apertura.delivery.ArcFluence;
import apertura.delivery.ArcTiming;
import apertura.delivery.Delivery;
import apertura.delivery.TravelCheck;
import apertura.dose.Dose;
import apertura.dose.DoseCalculator;
import apertura.dose.phantom.PelvisPhantom;
import apertura.evaluation.quality.Quality;
import apertura.io.plan.PlanFile;
import apertura.model.Arc;
import apertura.model.ArcLimits;
import apertura.model.BadInputException;
import apertura.model.Beam;
import apertura.model.Beamlet;
import apertura.model.Case;
import apertura.model.ControlPoint;
import apertura.model.GoalSet;
import apertura.model.Machine;
import apertura.model.Plan;
import apertura.model.Sector;
import apertura.model.Setting;
import apertura.model.Settings;
import apertura.model.Travel;
import apertura.model.TreatmentBeam;
import apertura.planning.Planner;
import apertura.planning.SmallCases;
import apertura.planning.Sparing;
import apertura.planning.descent.QuasiNewton;
import apertura.planning.problem.PlanningProblem;
import apertura.planning.run.Monitor;
import apertura.planning.run.Outcome;
import apertura.planning.run.Snapshot;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ArcPlannerTest {
    private static final Case PELVIS = new PelvisPhantom(10, 90, 15).build();
    private static final GoalSet GOALS =
            SmallCases.goals("PTV70: V70 >= 95%\nPTV70: V79 <= 5%\nRectum: Dmean <= 40 Gy");
    private static final Outcome FULL = plan(arc());

    private static Settings.Builder arc() {
        return SmallCases.settings().turn(Setting.ARC, true);
    }

    private static Outcome plan(Settings.Builder settings) {
        return Planner.plan(Plans.request(PELVIS, GOALS, settings.build()), Monitor.NONE);
    }

    @Test
    void aFullArcMeetsTheGoalsWithinTwoMinutes() {
        assertEquals(3, FULL.evaluation().metCount());
        assertEquals("184° to 176° clockwise", FULL.plan().arcs().get(0).toString());
        assertEquals(List.of(), Quality.of(FULL.evaluation()).orElseThrow().criticism(List.of()));
        assertEquals(0, ArcFluence.of(PELVIS, FULL.plan().arcs()).strayShare(), 1e-3);
        assertTrue(Delivery.of(PELVIS, FULL.plan(), Machine.GENERIC).seconds() < 120);
    }

    @Test
    void theJudgedDoseIsThatOfTheMovingLeavesPointByPoint() {
        Arc arc = FULL.plan().arcs().get(0);
        Map<Beam, double[]> fluences = new LinkedHashMap<>();
        for (int k = 1; k < arc.points().size(); k++) {
            Arc.Point from = arc.points().get(k - 1);
            Arc.Point to = arc.points().get(k);
            for (double t = 1 / 16.0; t < 1; t += 1 / 8.0) {
                Beam beam = PELVIS.beam((t < 0.5 ? from : to).angle());
                double[] fluence = fluences.computeIfAbsent(
                        beam, b -> new double[b.beamlets().size()]);
                for (int j = 0; j < fluence.length; j++) {
                    Beamlet cell = beam.beamlets().get(j);
                    int row = (int) ((cell.yMm() - arc.boundariesMm().get(0)) / cell.heightMm());
                    for (int i = 0; i < 200; i++) {
                        double x = cell.leftMm() + (i + 0.5) / 200 * cell.widthMm();
                        boolean open = x > (1 - t) * from.leftMm()[row] + t * to.leftMm()[row]
                                && x < (1 - t) * from.rightMm()[row] + t * to.rightMm()[row];
                        fluence[j] += open ? (to.weight() - from.weight()) / 8 / 200 : 0;
                    }
                }
            }
        }
        Dose counted =
                DoseCalculator.onMatrices(PELVIS).dose(List.copyOf(fluences.keySet()), List.copyOf(fluences.values()));
        Dose standing =
                Plans.dose(PELVIS, new Plan(FULL.plan().fractions(), FULL.plan().beams()));
        double apartGy = 0;
        for (int voxel : PELVIS.structure("Body").voxels()) {
            assertEquals(counted.atVoxel(voxel), FULL.evaluation().dose().atVoxel(voxel), 0.05);
            apartGy = Math.max(apartGy, Math.abs(counted.atVoxel(voxel) - standing.atVoxel(voxel)));
        }
        assertTrue(apartGy > 1, "static apertures give another dose");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7})
    void noLimitIsBrokenBetweenAnyTwoControlPoints(int seed) {
        Random random = new Random(new SplittableRandom(seed).nextLong());
        Machine.Limits limits = new Machine.Limits(
                50 + 10 * random.nextInt(6),
                5 + 10 * random.nextInt(5),
                40 + 10 * random.nextInt(8),
                0.2 * (seed % 2),
                0,
                seed % 4 < 2,
                true,
                random.nextBoolean(),
                seed % 3 == 0 ? Travel.FREE : new Travel(20, 100, true, 0.5));
        ArcLimits turning =
                new ArcLimits(0.5 + 2 * random.nextDouble(), 0.2 * random.nextInt(3), 2.5 + 3 * random.nextDouble());
        Machine.Speeds speeds = new Machine.Speeds(
                400 + 100 * random.nextInt(5), 5 + 10 * random.nextInt(4), 4 + random.nextInt(3), 1, turning);
        double edgeMm = (PELVIS.beams().get(0).beamlets().get(0).yMm() + 7.5) % 5;
        Machine machine = new Machine(
                "Test",
                0,
                IntStream.rangeClosed(-30, 30).mapToObj(i -> 5.0 * i + edgeMm).toList(),
                limits,
                speeds,
                0);
        int arcs = 1 + seed / 6;
        int seconds = arcs * (100 + random.nextInt(60));
        Plan plan = plan(arc().machine(machine)
                        .set(Setting.ARCS, arcs)
                        .set(Setting.MAX_SECONDS, seconds)
                        .iterations(seed == 0 ? 1 : 8 + 2 * seed))
                .plan();
        Delivery delivery = Delivery.of(PELVIS, plan, machine);
        assertEquals(arcs, delivery.beams().size());
        assertEquals(List.of(), TravelCheck.warnings(delivery.beams(), limits.travel(), limits.maxSpreadMm()));
        assertTrue(delivery.seconds() <= seconds, delivery.summary());
        for (TreatmentBeam beam : delivery.beams()) {
            double[] degPerS = ArcTiming.speeds(beam, speeds);
            for (int k = 0; k < degPerS.length; k++) {
                ControlPoint from = beam.points().get(k);
                ControlPoint to = beam.points().get(k + 1);
                double s = 4 / degPerS[k];
                assertTrue(degPerS[k] <= speeds.gantrySpeedDegPerS()
                        && 60 * beam.muAfter(k) / s <= speeds.doseRateMuPerMin() + 1e-6);
                assertTrue(beam.muAfter(k) / 4 >= turning.minMuPerDeg() - 1e-6
                        && beam.muAfter(k) / 4 <= turning.maxMuPerDeg() + 1e-6);
                assertTrue(k == 0
                        || Math.abs(degPerS[k] * degPerS[k] - degPerS[k - 1] * degPerS[k - 1]) / 8
                                <= turning.gantryAccelerationDegPerS2() + 1e-6);
                for (int pair = 0; pair < 60; pair++) {
                    assertTrue(Math.max(
                                    Math.abs(to.leftMm()[pair] - from.leftMm()[pair]),
                                    Math.abs(to.rightMm()[pair] - from.rightMm()[pair]))
                            <= speeds.leafSpeedMmPerS() * s + 1e-6);
                    assertLegal(to, pair, beam.leafCentreMm(pair), limits);
                }
            }
        }
    }

    private static void assertLegal(ControlPoint at, int pair, double yMm, Machine.Limits limits) {
        double left = at.leftMm()[pair];
        double right = at.rightMm()[pair];
        assertTrue(right - left >= (yMm > at.jaws().y1Mm() && yMm < at.jaws().y2Mm() ? limits.minGapMm() - 1e-6 : 0));
        assertTrue(Math.max(-left, right) <= limits.maxRetractionMm()
                && Math.max(left, -right) <= limits.maxOvertravelMm());
        for (int other = 0; other < 60; other++) {
            assertTrue(Math.max(left - at.leftMm()[other], right - at.rightMm()[other]) <= limits.maxSpreadMm());
            assertTrue(limits.interdigitation() || Math.abs(other - pair) > 1 || left <= at.rightMm()[other]);
        }
    }

    @Test
    void partialArcsRunToAndFroAndLeaveOutWhatIsAvoided() {
        Plan plan = plan(arc().set(Setting.ARCS, 2)
                        .set(Setting.ARC_FROM, 120)
                        .set(Setting.ARC_TO, 240)
                        .avoided(Sector.parse("350-30"))
                        .iterations(8))
                .plan();
        assertEquals(
                List.of(
                        "120° to 32° counter-clockwise",
                        "348° to 240° counter-clockwise",
                        "240° to 348° clockwise",
                        "32° to 120° clockwise"),
                plan.arcs().stream().map(Arc::toString).toList());
    }

    @Test
    void aPlanFileKeepsTheArcAndRefusesBeamsThatDisagreeWithIt() throws IOException {
        byte[] bytes = PlanFile.toBytes(FULL.saved(), PELVIS, FULL.evaluation());
        assertEquals(FULL.plan(), PlanFile.fromBytes(bytes, PELVIS).plan());
        ObjectMapper mapper = new ObjectMapper();
        ObjectNode json = (ObjectNode) mapper.readTree(bytes);
        ((ObjectNode) json.at("/beams/3/apertures/0")).put("weight", 1234.5);
        byte[] edited = mapper.writeValueAsBytes(json);
        assertTrue(assertThrows(BadInputException.class, () -> PlanFile.fromBytes(edited, PELVIS))
                .getMessage()
                .contains("disagree"));
        json.remove("arcs");
        assertFalse(PlanFile.fromBytes(mapper.writeValueAsBytes(json), PELVIS)
                .plan()
                .isArc());
    }

    @Test
    void itGoesOnFromAnEarlierArc() {
        List<Snapshot> seen = new ArrayList<>();
        Outcome next = SmallCases.watched(
                Sparing.request(PELVIS, FULL.saved(), GOALS, Map.of("Rectum", 1), Plans.PENCIL), seen);
        assertEquals("Moving leaves", seen.get(0).phase());
        assertEquals(3, next.evaluation().metCount());
        assertTrue(SmallCases.meanGy(next, "Rectum") < SmallCases.meanGy(FULL, "Rectum") - 0.5);
        assertThrows(BadInputException.class, () -> Plans.reweighted(PELVIS, FULL.plan(), GOALS));
    }

    @Test
    void whatCannotBeDoneIsRefusedWithTheCause() {
        Case sparse = SmallCases.PELVIS;
        Case blind = new Case(
                "no CT", sparse.grid(), sparse.rows(), null, sparse.structures(), sparse.beams(), sparse.provenance());
        assertTrue(assertThrows(
                        BadInputException.class,
                        () -> Planner.plan(Plans.request(blind, GOALS, arc().build()), Monitor.NONE))
                .getMessage()
                .contains("at most 4 degrees apart"));
        assertTrue(assertThrows(BadInputException.class, () -> plan(arc().set(Setting.MAX_SECONDS, 30)))
                .getMessage()
                .contains("needs 59 s"));
        Machine narrow = new Machine(
                "Narrow", 0, List.of(), new Machine.Limits(20, 20, 100, 0, 0, true, true), Machine.Speeds.TYPICAL, 0);
        assertTrue(assertThrows(BadInputException.class, () -> Delivery.of(PELVIS, FULL.plan(), narrow))
                .getMessage()
                .contains("maxRetractionMm"));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theSlopesAreThoseOfTheDose(boolean moving) {
        PlanningProblem problem = SmallCases.problem(PELVIS, GOALS, arc().build());
        GantryPath path = new GantryPath(problem);
        ArcDose doseOf = new ArcDose(path, problem.workers(), problem.model(), path.every(moving ? 0 : 16), moving);
        Motion motion = Motion.like(path, FULL.plan().arcs()).orElseThrow();
        Random random = new Random(1);
        float[] byRow = new float[problem.model().rowCount()];
        IntStream.range(0, byRow.length).forEach(row -> byRow[row] = random.nextFloat());
        Motion slopes = new Motion(path);
        doseOf.addSlopes(motion, byRow, slopes);
        Motion moved = motion.copy();
        double expected = 0;
        for (int k : doseOf.points()) {
            moved.weightPerDeg[k] *= 1.001;
            expected += 0.001 * motion.weightPerDeg[k] * slopes.weightPerDeg[k];
            for (int row = 0; row < path.rowCount(); row++) {
                if (motion.rightMm[k][row] - motion.leftMm[k][row] > 5) {
                    moved.leftMm[k][row] += 0.1;
                    moved.rightMm[k][row] -= 0.2;
                    expected += 0.1 * slopes.leftMm[k][row] - 0.2 * slopes.rightMm[k][row];
                }
            }
        }
        float[] change = doseOf.of(moved);
        QuasiNewton.add(change, -1, doseOf.of(motion));
        assertEquals(expected, QuasiNewton.dot(change, byRow), 0.02 * Math.abs(expected));
    }
}
