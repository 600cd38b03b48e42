package apertura.planning.refit;

import static apertura.planning.SmallCases.GOALS;
import static apertura.planning.SmallCases.PELVIS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.Plans;
import apertura.model.Aperture;
import apertura.model.GoalSet;
import apertura.model.Leaf;
import apertura.model.MachineRules;
import apertura.model.Plan;
import apertura.model.PlanBeam;
import apertura.model.Settings;
import apertura.planning.SmallCases;
import apertura.planning.run.Monitor;
import apertura.planning.run.Outcome;
import apertura.workflow.OpenPlan;
import apertura.workflow.Reweight;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReweightingTest {
    private static final Plan PLAN =
            SmallCases.plan(GOALS, SmallCases.settings()).plan();

    private static Plan disturbed(long seed) {
        Random random = new Random(seed);
        return new Plan(
                PLAN.fractions(),
                PLAN.beams().stream()
                        .map(beam -> new PlanBeam(
                                beam.angle(),
                                beam.apertures().stream()
                                        .map(a -> new Aperture(
                                                a.weight() * (random.nextBoolean() ? 1.2 : 0.8), a.leaves()))
                                        .toList()))
                        .toList());
    }

    private static Set<List<Leaf>> shapes(Plan plan) {
        return SmallCases.apertures(plan).stream().map(Aperture::leaves).collect(Collectors.toSet());
    }

    @ParameterizedTest
    @CsvSource({"1, 6", "2, 6", "3, 5", "4, 5"})
    void repairsDisturbedWeightsWithAndWithoutAConvexLimit(long seed, int goalCount) {
        GoalSet goals = new GoalSet(GOALS.goals().subList(0, goalCount), List.of());
        Plan broken = disturbed(seed);
        assertTrue(Plans.evaluate(PELVIS, broken, goals).metCount() < goalCount);
        Outcome outcome = Plans.reweighted(PELVIS, broken, goals);
        assertEquals(goalCount, Plans.evaluate(PELVIS, outcome.plan(), goals).metCount());
        assertTrue(shapes(PLAN).containsAll(shapes(outcome.plan())));
    }

    @Test
    void convexLimitsHoldAtTheCostOfCoverage() {
        GoalSet goals = SmallCases.goals("PTV70: V70 >= 95%\nBody: Dmax <= 66 Gy");
        double most = 0.8 * PLAN.totalWeight();
        Outcome outcome = Reweight.nominal(Plans.open(PELVIS, PLAN), goals, Settings.DEFAULT, most, Monitor.NONE)
                .outcome();
        assertTrue(outcome.plan().totalWeight() <= most);
        assertTrue(outcome.evaluation().maxGy() <= 66 && outcome.evaluation().maxGy() > 60);
    }

    @Test
    void theRulesOnShapesAndPhiAreThoseThatMadeTheShapes() {
        Outcome strict = SmallCases.plan(
                GOALS,
                SmallCases.settings().rules(new MachineRules(10, 0, true)).iterations(20));
        Settings wide =
                SmallCases.settings().rules(new MachineRules(9999, 0, false)).build();
        Outcome again = Reweight.nominal(
                        OpenPlan.of(strict.saved(), PELVIS), GOALS, wide, Double.POSITIVE_INFINITY, Monitor.NONE)
                .outcome();
        assertEquals(strict.settings().rules(), again.settings().rules());
        assertEquals(strict.summary().phi(), again.summary().phi());
        assertTrue(shapes(strict.plan()).containsAll(shapes(again.plan())));
    }

    @Test
    void theIdealFluenceIsNoWorseThanThePlan() {
        IdealFluence ideal = Plans.open(PELVIS, PLAN).ideal(GOALS, Monitor.NONE);
        assertTrue(ideal.objective() < ideal.planObjective());
        assertTrue(
                ideal.violation() < 0.01 && ideal.evaluation().shortfallGy() < 0.3,
                ideal.evaluation().results().toString());
    }
}
