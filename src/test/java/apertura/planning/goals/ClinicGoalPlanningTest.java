package apertura.planning.goals;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import apertura.dose.StructureDose;
import apertura.model.Decimals;
import apertura.model.GoalResult;
import apertura.model.GoalSet;
import apertura.model.Metric;
import apertura.model.Settings;
import apertura.model.Unit;
import apertura.planning.Planner;
import apertura.planning.SmallCases;
import apertura.planning.aperture.WeightedAperture;
import apertura.planning.problem.PlanningProblem;
import apertura.planning.run.Outcome;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The goals of the cold end, a second tier and a protocol's fractions reach the planners. */
class ClinicGoalPlanningTest {
    private static final String ORGAN = "FemoralHead_L";

    @ParameterizedTest
    @ValueSource(strings = {"CV20Gy >= 30 cc", "CV20Gy <= 40%", "DC30cc <= 5 Gy", "DC60% >= 50 Gy"})
    void theSampledGoalAgreesWithTheExactOne(String condition) {
        GoalSet goals = SmallCases.goalsAnd("Bladder: " + condition);
        PlanningProblem problem = SmallCases.problem(SmallCases.PELVIS, goals, Settings.DEFAULT);
        List<WeightedAperture> fields = SmallCases.fourFields(problem);
        int g = SmallCases.GOALS.goals().size();
        StructureDose exact = problem.judge(fields)
                .dose()
                .in(SmallCases.PELVIS.structure("Bladder"))
                .orElseThrow();
        SampledGoal sampled = problem.model().sampledGoals().get(g);
        float[] dose = problem.model().dose(fields);
        assertEquals(exact.decidingDoseGy(goals.goals().get(g)), sampled.decidingGy(dose), 0.01);
        assertEquals(exact.value(goals.goals().get(g).metric()), sampled.value(dose, exact.coveredCc()), 0.01);
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "coexdurcg", "dncg"})
    void aColdGoalDrivesThePlan(String method) {
        Settings.Builder settings = SmallCases.settings().method(Planner.method(method));
        double freeGy = SmallCases.plan(SmallCases.GOALS, settings)
                .evaluation()
                .dose()
                .in(SmallCases.PELVIS.structure(ORGAN))
                .orElseThrow()
                .value(new Metric.ColdDose(90, Unit.PERCENT));
        Outcome outcome = SmallCases.plan(
                SmallCases.goalsAnd(ORGAN + ": CV" + Decimals.fixed(0.6 * freeGy, 2) + "Gy >= 90%"), settings);
        GoalResult result =
                outcome.evaluation().results().get(SmallCases.GOALS.goals().size());
        assertTrue(result.met(), result.toString());
    }

    @Test
    void aHopelessGoalGivesWayOnlyAsFarAsItsSecondTier() {
        String hopeless = "PTV70: V70 >= 95%\nPTV70: Dmax <= 80 Gy\nRectum: Dmax <= 1 Gy%s";
        double freeGy = SmallCases.plan(SmallCases.goals(hopeless.replace("%s", "")), SmallCases.settings())
                .evaluation()
                .results()
                .get(2)
                .value();
        Outcome outcome = SmallCases.plan(
                SmallCases.goals(hopeless.replace("%s", " acceptable " + Decimals.fixed(0.9 * freeGy, 2))),
                SmallCases.settings());
        assertEquals(
                GoalResult.State.ACCEPTABLE,
                outcome.evaluation().results().get(2).state(),
                freeGy + " Gy without it");
    }

    @Test
    void criteriaGiveTheFractions() {
        GoalSet sampledGoals =
                SmallCases.goals("{\"pres_per_fraction_gy\": 5, \"num_of_fractions\": 5, \"criteria\": []}");
        Outcome outcome = SmallCases.plan(
                new GoalSet(
                        SmallCases.GOALS.goals(),
                        List.of(),
                        sampledGoals.fractions(),
                        List.of(),
                        sampledGoals.biology()),
                SmallCases.settings().iterations(1));
        assertEquals(5, outcome.plan().fractions());
        assertFalse(outcome.summary().fractionsAssumed());
    }
}
