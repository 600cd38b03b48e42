package apertura.planning;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.Plans;
import apertura.delivery.Delivery;
import apertura.evaluation.Evaluation;
import apertura.io.machine.Preset;
import apertura.io.plan.PlanFile;
import apertura.model.Aperture;
import apertura.model.Beam;
import apertura.model.BeamAngle;
import apertura.model.Case;
import apertura.model.GoalSet;
import apertura.model.Machine;
import apertura.model.Plan;
import apertura.model.Setting;
import apertura.model.Settings;
import apertura.planning.run.Monitor;
import apertura.planning.run.Outcome;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ComputedPlanTest {
    private static final Case CT = SmallCases.PELVIS.withoutBeams();
    private static final GoalSet GOALS =
            SmallCases.goals("PTV70: V70 >= 95%\nPTV70: V79 <= 5%\nRectum: Dmean <= 40 Gy");
    private static final Outcome BEST = plan(SmallCases.settings().threads(2));

    private static Outcome plan(Settings.Builder settings) {
        return Planner.plan(Plans.request(CT, GOALS, settings.build()), Monitor.NONE);
    }

    @Test
    void aCaseWithOnlyACtIsPlannedAndJudgedOnTheFullDoseFromItsLeaves() {
        Plan read = PlanFile.fromBytes(PlanFile.toBytes(BEST.saved(), CT, BEST.evaluation()), CT)
                .plan();
        Evaluation again = Plans.evaluate(CT, read, GOALS);
        assertTrue(read.isComputed());
        assertEquals(3, again.metCount());
        assertTrue(SmallCases.apertures(read).stream()
                .flatMap(aperture -> aperture.leaves().stream())
                .anyMatch(leaf -> leaf.leftMm() % 2.5 != 0));
        assertEquals(again.results(), BEST.evaluation().results());
        assertEquals(read, plan(SmallCases.settings().threads(1)).plan());
    }

    @Test
    void itsWeightsCanBeFittedAgainAndItsOrgansSpared() {
        GoalSet lower = SmallCases.goals("PTV70: V60 >= 95%\nPTV70: Dmean <= 66 Gy");
        Outcome fitted = Plans.reweighted(CT, BEST.plan(), lower);
        assertEquals(2, fitted.evaluation().metCount());
        assertTrue(SmallCases.apertures(BEST.plan()).stream()
                .map(Aperture::leaves)
                .toList()
                .containsAll(SmallCases.apertures(fitted.plan()).stream()
                        .map(Aperture::leaves)
                        .toList()));
        Outcome spared =
                Planner.plan(Sparing.request(CT, BEST.saved(), GOALS, Map.of("Rectum", 1), Plans.PENCIL), Monitor.NONE);
        assertTrue(SmallCases.meanGy(spared, "Rectum") < SmallCases.meanGy(BEST, "Rectum"));
    }

    @ParameterizedTest
    @CsvSource({"auto, true", "dncg, false"})
    void anyMethodPlansForAMachine(String method, boolean lean) {
        Machine machine = Preset.MLC160.machine();
        Outcome outcome = plan(SmallCases.settings()
                .method(Planner.method(method))
                .turn(Setting.LEAN, lean)
                .machine(machine)
                .required(List.of(new BeamAngle(33, 0)))
                .iterations(45));
        assertTrue(outcome.plan().beams().stream().anyMatch(beam -> beam.angle().gantryDeg() == 33));
        assertTrue(Delivery.of(CT, outcome.plan(), machine).mu() > 200);
        assertEquals(73, SmallCases.meanGy(outcome, "PTV70"), 5);
    }

    @Test
    void couchAnglesAreCandidatesOnRequestLessThoseThatCollide() {
        Case planned = SmallCases.problem(
                        CT,
                        GOALS,
                        SmallCases.settings().couchesDeg(List.of(90.0)).build())
                .patientCase();
        List<Double> turned = planned.beams().stream()
                .filter(beam -> beam.angle().couchDeg() == 90)
                .map(beam -> beam.angle().gantryDeg())
                .toList();
        assertTrue(!turned.isEmpty() && !turned.contains(80.0) && !turned.contains(280.0), turned.toString());
    }

    @Test
    void aSecondRunReusesTheBeams() {
        Beam first = SmallCases.problem(CT, GOALS, Settings.DEFAULT)
                .candidates()
                .get(0)
                .beam();
        Beam second = SmallCases.problem(CT, GOALS, Settings.DEFAULT)
                .candidates()
                .get(0)
                .beam();
        assertSame(first, second);
    }

    @Test
    void anArcOnSparseBeamsTakesTheEngine() {
        Outcome outcome = Planner.plan(
                Plans.request(
                        SmallCases.PELVIS,
                        GOALS,
                        SmallCases.settings()
                                .turn(Setting.ARC, true)
                                .set(Setting.COLLIMATOR, 30)
                                .build()),
                Monitor.NONE);
        Plan read = PlanFile.fromBytes(
                        PlanFile.toBytes(outcome.saved(), SmallCases.PELVIS, outcome.evaluation()), SmallCases.PELVIS)
                .plan();
        assertEquals(outcome.plan(), read);
        assertEquals(30, read.arcs().get(0).geometry().collimatorDeg());
        assertEquals(3, Plans.evaluate(SmallCases.PELVIS, read, GOALS).metCount());
    }
}
